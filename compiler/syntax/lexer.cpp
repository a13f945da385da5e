#include "compiler/syntax/lexer.h"

#include <unordered_map>
#include <utility>

#include "compiler/source/spelling.h"
#include "compiler/syntax/characters.h"
#include "compiler/syntax/limits.h"
#include "compiler/syntax/outline.h"
#include "compiler/syntax/words.h"
#include "runtime/text/utf8.h"

namespace elapse::syntax {
namespace {

constexpr std::size_t kBytesPerToken = 3;  // Dense code has about this many.
constexpr std::size_t kMostLines = 1'000'000'000;

class Lexer {
 public:
  // With `origin`, every token stands there; otherwise each has its own place in `file`.
  Lexer(const SourceFile& file, std::optional<Location> origin, std::size_t lastColumn,
        Diagnostics& diagnostics)
      : file_(file), origin_(origin), lastColumn_(lastColumn), diagnostics_(diagnostics) {}

  LexedFile run() {
    if (!origin_) tokens_.reserve(file_.text().size() / kBytesPerToken);
    while (lineNumber_ < file_.lineCount()) {
      const std::size_t first = tokens_.size();
      if (!loadLine()) continue;
      scanLine();
      followLine(first);
      if (substitute_ && lineNumber_ >= substitute_->lastLine) finishSubstitute();
    }
    if (substitute_) {
      diagnostics_
          .error(tokens_[substitute_->count].location, "missing-substitute-lines",
                 "the file ends before all the lines of this `substitute`")
          .hint("the count must be that of the lines that follow");
    }
    return {std::move(tokens_), firstLastColumn_};
  }

 private:
  struct OpenSubstitute {
    std::size_t count;  // The index of its token.
    std::size_t lastLine;
  };

  [[nodiscard]] char32_t at(std::size_t index) const { return index < line_.size() ? line_[index] : 0; }

  [[nodiscard]] Location place(std::size_t begin, std::size_t end) const {
    return origin_.value_or(Location{&file_, nullptr, lineNumber_, static_cast<std::uint16_t>(begin + 1),
                                     static_cast<std::uint16_t>(end - begin)});
  }

  [[nodiscard]] std::string text(std::size_t begin, std::size_t end) const {
    std::string result;
    for (; begin < end; ++begin) {
      if (line_[begin] < 0x80) {
        result += static_cast<char>(line_[begin]);
      } else {
        rt::appendCharacter(result, line_[begin]);
      }
    }
    return result;
  }

  // The token runs from the current character up to `end`.
  void emit(TokenKind kind, std::string value, std::size_t end) {
    tokens_.push_back({kind, startsLine_, std::move(value), place(next_, end), nullptr});
    startsLine_ = false;
    next_ = end;
  }

  bool loadLine() {
    const std::string_view bytes = file_.line(++lineNumber_);
    const std::size_t most = lastColumn_ != 0 ? lastColumn_ : SIZE_MAX;
    line_.clear();
    next_ = 0;
    startsLine_ = true;
    for (std::size_t offset = 0; offset < bytes.size() && line_.size() < most;) {
      const auto byte = static_cast<unsigned char>(bytes[offset]);
      offset += byte < 0x80 ? 1 : 0;
      line_.push_back(byte < 0x80 ? byte : rt::nextCharacter(bytes, offset));
      if (line_.size() <= kMaxLineLength || origin_) continue;
      diagnostics_
          .error(place(0, 1), "line-too-long", "this line passes the limit of {} characters", kMaxLineLength)
          .hint("a statement may run over several lines");
      line_.clear();
      return false;
    }
    return true;
  }

  void scanLine() {
    while (next_ < line_.size()) {
      const char32_t c = line_[next_];
      if (isBlank(c) || c == ';') {
        ++next_;
      } else if (isNameCharacter(c)) {
        scanWordOrNumber();
      } else if (c == '"' || isCurlyQuote(c)) {
        scanText();
      } else if (isApostrophe(c)) {
        scanApostrophe();
      } else {
        scanSymbol();
      }
    }
  }

  template <class Predicate>
  std::size_t skip(std::size_t index, Predicate belongs) const {
    while (belongs(at(index))) ++index;
    return index;
  }

  // The end of the number that starts here, or the current place if none does.
  [[nodiscard]] std::size_t numberEnd() const {
    std::size_t end = skip(next_, isDigit);
    if (at(end) == '.' && (end > next_ || isDigit(at(end + 1)))) end = skip(end + 1, isDigit);
    if (end == next_ || (at(end) != 'e' && at(end) != 'E')) return end;
    const std::size_t digits = end + (at(end + 1) == '+' || at(end + 1) == '-' ? 2 : 1);
    return isDigit(at(digits)) ? skip(digits, isDigit) : end;
  }

  void scanWordOrNumber() {
    const std::size_t runEnd = skip(next_, isNameCharacter);
    std::size_t end = runEnd;
    while (end > next_ && line_[end - 1] == '.') --end;
    if (end == next_) {
      scanPeriods(runEnd, runEnd - next_ >= 3);
    } else if (const std::size_t number = numberEnd(); number >= end) {
      emit(skip(next_, isDigit) == number ? TokenKind::Integer : TokenKind::Real, text(next_, number),
           number);
    } else if (std::any_of(line_.data() + next_, line_.data() + end, isLetter)) {
      emit(TokenKind::Word, text(next_, end), end);
      next_ = runEnd;
    } else {
      diagnostics_
          .error(place(next_, end), "malformed-number", "`{}` is neither a number nor a name",
                 text(next_, end))
          .hint("a number has at most one point, and a name needs a letter");
      emit(TokenKind::Integer, "1", runEnd);
    }
  }

  // Periods that stand alone mean nothing, except for the `...` after a part of a prototype.
  void scanPeriods(std::size_t end, bool isEllipsis) {
    const std::size_t last = tokens_.size() - (words_.is(tokens_.size() - 1, ",") ? 2 : 1);
    const bool followsSlot =
        words_.is(last - 1, "#") || (words_.is(last - 1, ":") && words_.is(last - 3, "#"));
    if (isEllipsis && (words_.isAny(last, {"}", "]"}) || followsSlot)) emit(TokenKind::Symbol, "...", end);
    next_ = end;
  }

  void scanText() {
    const bool isCurly = line_[next_] != '"';
    std::string value;
    for (std::size_t i = next_ + 1; i < line_.size(); ++i) {
      const bool isQuote = line_[i] == '"' || (isCurly && isCurlyQuote(line_[i]));
      if (isQuote && at(i + 1) != line_[i]) return emit(TokenKind::Text, std::move(value), i + 1);
      rt::appendCharacter(value, line_[isQuote ? i++ : i]);
    }
    const bool isValue =
        words_.expectsOperand(tokens_.size()) || words_.isAny(tokens_.size() - 1, {"as", "with", "given"});
    diagnostics_
        .error(place(next_, next_ + 1), "unclosed-text",
               "the {} `{}` opens a text that is not closed on its line",
               isCurly ? "curly quote" : "quotation mark", text(next_, next_ + 1))
        .hint(isValue ? "end the text with a plain `\"`"
                      : "a comment starts with two plain apostrophes, `''`; a text ends with `\"`");
    if (isValue) emit(TokenKind::Text, std::move(value), line_.size());
    next_ = line_.size();
  }

  [[nodiscard]] bool startsComment(std::size_t index) const {
    return isApostrophe(at(index)) && isApostrophe(at(index + 1));
  }

  void scanApostrophe() {
    if (startsComment(next_)) {
      next_ += 2;
      while (next_ < line_.size() && !startsComment(next_)) ++next_;
      next_ += 2;
      return;
    }
    const std::optional<std::size_t> close = closingApostrophe();
    if (!close) return emit(TokenKind::Symbol, "'", next_ + 1);
    std::string inside;
    for (std::size_t i = next_ + 1; i < *close; ++i) {
      if (!isBlank(line_[i])) rt::appendCharacter(inside, isApostrophe(line_[i]) ? '\'' : line_[i]);
    }
    emit(TokenKind::Quoted, std::move(inside), *close + 1);
  }

  // The end of the label or routine constant that opens here, unless this apostrophe qualifies a name.
  [[nodiscard]] std::optional<std::size_t> closingApostrophe() const {
    const bool followsName = isNameCharacter(at(next_ - 1)) || at(next_ - 1) == ')';
    const std::size_t begin = followsName ? next_ + 1 : skip(next_ + 1, isBlank);
    std::size_t end = skip(begin, isNameCharacter);
    if (end == begin) return std::nullopt;
    if (followsName) {
      const bool isClosed =
          isApostrophe(at(end)) && !isApostrophe(at(end + 1)) && !isNameCharacter(at(end + 1));
      return isClosed ? std::optional(end) : std::nullopt;
    }
    if (at(end) == ':') end = skip(end + 1, isNameCharacter);
    if (const std::size_t method = skip(end + 1, isNameCharacter);
        isApostrophe(at(end)) && method > end + 1 && isApostrophe(at(method))) {
      return method;
    }
    end = skip(end, isBlank);
    if (at(end) == '(') {
      end = skip(skip(skip(end + 1, isBlank), isNameCharacter), isBlank);
      if (at(end) != ')') return std::nullopt;
      end = skip(end + 1, isBlank);
    }
    return isApostrophe(at(end)) ? std::optional(end) : std::nullopt;
  }

  void scanSymbol() {
    const char32_t c = line_[next_];
    const char32_t following = at(next_ + 1);
    if (c == U'…') return scanPeriods(next_ + 1, true);
    if (isDash(c)) return emit(TokenKind::Symbol, "-", next_ + 1);
    if (c == U'≤') return emit(TokenKind::Symbol, "<=", next_ + 1);
    if (c == U'≥') return emit(TokenKind::Symbol, ">=", next_ + 1);
    if (c == U'≠') return emit(TokenKind::Symbol, "<>", next_ + 1);
    if (c == U'¬' && following == '=') return emit(TokenKind::Symbol, "<>", next_ + 2);
    const bool isPair = (c == '*' && following == '*') || (c == '<' && following == '>') ||
                        ((c == '<' || c == '>') && following == '=');
    const std::size_t end =
        c == '#' ? skip(next_, [](char32_t one) { return one == '#'; }) : next_ + (isPair ? 2 : 1);
    emit(TokenKind::Symbol, text(next_, end), end);
  }

  // Obeys what the tokens from `first` on say about the lines that follow.
  void followLine(std::size_t first) {
    lineTokens_.assign(std::make_move_iterator(tokens_.begin() + static_cast<std::ptrdiff_t>(first)),
                       std::make_move_iterator(tokens_.end()));
    tokens_.resize(first);
    for (Token& token : lineTokens_) {
      // What shares a line with `thus` goes after the pictures, and so starts a line of its own.
      token.startsLine = token.startsLine || words_.has(tokens_.size() - 1, TokenKind::Picture);
      if (words_.is(tokens_.size() - 2, "substitute") && words_.is(tokens_.size() - 1, "this") &&
          foldCase(token.text) == "line") {
        tokens_.push_back({TokenKind::Integer, false, "1", token.location, nullptr});
      }
      tokens_.push_back(std::move(token));
      followToken(tokens_.size() - 1);
    }
    // `define N to mean 3` lets N count the lines of a picture.
    const std::size_t last = tokens_.size() - 1;
    if (words_.spells(last - 2, {"to", "mean"}) && words_.has(last, TokenKind::Integer) &&
        words_.is(last - 4, "define")) {
      counts_[foldCase(tokens_[last - 3].text)] = tokens_[last].text;
    }
  }

  void followToken(std::size_t last) {
    if (words_.is(last, "lines") || words_.is(last, "line")) {
      const bool isDouble = words_.is(last - 1, "double");
      const std::size_t count = last - (isDouble ? 2 : 1);
      if (words_.is(count - 1, "print")) pendingPictures_ = lineCountAt(count) * (isDouble ? 2 : 1);
    } else if (pendingPictures_ != 0 && endsPrint(last)) {
      takePictures();
    } else if (words_.has(last, TokenKind::Integer) && words_.isAny(last - 1, {"is", "="}) &&
               words_.spells(last - 3, {"last", "column"})) {
      lastColumn_ = numberUpTo(tokens_[last].text, kMaxLineLength).value_or(0);
      if (firstLastColumn_ == 0) firstLastColumn_ = lastColumn_;
    }
    if (!substitute_ && words_.is(last - 1, "for") && isSubstituteHeading(words_, last - 5)) {
      substitute_ = {last - 3, lineNumber_ + lineCountAt(last - 3)};
    }
  }

  std::size_t lineCountAt(std::size_t index) const {
    const auto named = counts_.find(foldCase(tokens_[index].text));
    if (named == counts_.end() && tokens_[index].kind != TokenKind::Integer) return 0;
    return numberUpTo(named != counts_.end() ? named->second : tokens_[index].text, kMostLines)
        .value_or(kMostLines);
  }

  [[nodiscard]] bool endsPrint(std::size_t last) const {
    if (words_.spells(last - 1, {"as", "follows"}) || words_.spells(last - 1, {"like", "this"})) return true;
    if (!words_.is(last, "thus") || words_.is(last - 1, "with")) return false;
    return !words_.expectsOperand(last) || (words_.is(last - 1, ",") && endsLine(tokens_[last]));
  }

  [[nodiscard]] bool endsLine(const Token& token) const {
    const std::size_t after = skip(token.location.column - 1 + token.location.length, isBlank);
    return after >= line_.size() || startsComment(after);
  }

  void takePictures() {
    const Location heading = tokens_.back().location;
    const std::size_t wanted = std::exchange(pendingPictures_, 0);
    const std::size_t left = file_.lineCount() - lineNumber_;
    if (wanted > left) {
      diagnostics_
          .error(heading, "missing-picture-lines",
                 "this `print` needs {} lines of picture, but the file has only {} more", wanted, left)
          .hint("the count must be that of the lines that follow, blank ones included");
      // The picture has taken the rest of the file, the routine's `end` included.
      lineNumber_ = file_.lineCount();
      tokens_.push_back({TokenKind::Picture, true, "", heading, nullptr});
      tokens_.push_back({TokenKind::Word, true, "end", heading, nullptr});
      return;
    }
    for (std::size_t i = 0; i < wanted; ++i) {
      loadLine();
      while (!line_.empty() && isBlank(line_.back())) line_.pop_back();
      std::replace(line_.begin(), line_.end(), char32_t{0xA0}, U' ');
      emit(TokenKind::Picture, text(0, line_.size()), line_.size());
    }
  }

  // Blank lines and comments leave no tokens, so the count becomes that of the lines that do.
  void finishSubstitute() {
    const auto body = tokens_.begin() + static_cast<std::ptrdiff_t>(substitute_->count + 4);
    tokens_[substitute_->count].text = std::to_string(
        std::count_if(body, tokens_.end(), [](const Token& token) { return token.startsLine; }));
    substitute_.reset();
  }

  const SourceFile& file_;
  std::optional<Location> origin_;
  std::size_t lastColumn_;
  Diagnostics& diagnostics_;
  Tokens tokens_;
  Words words_{tokens_};
  Tokens lineTokens_;
  std::u32string line_;
  std::uint32_t lineNumber_ = 0;
  std::size_t next_ = 0;
  bool startsLine_ = true;
  std::size_t firstLastColumn_ = 0;
  std::size_t pendingPictures_ = 0;
  std::optional<OpenSubstitute> substitute_;
  std::unordered_map<std::string, std::string> counts_;
};

}  // namespace

LexedFile lexFile(const SourceFile& file, std::size_t lastColumn, Diagnostics& diagnostics) {
  return Lexer(file, std::nullopt, lastColumn, diagnostics).run();
}

}  // namespace elapse::syntax

namespace elapse {

Tokens lexText(std::string_view text, Location location, const Expansion* scope, Diagnostics& diagnostics) {
  // Most computed text is one plain name or one plain constant.
  const auto isOfName = [](char one) { return syntax::isNameCharacter(static_cast<char32_t>(one)); };
  const auto isOfText = [](char one) { return one >= ' ' && one <= '~' && one != '"'; };
  if (text.size() >= 2 && text.front() == '"' && text.back() == '"') {
    const std::string_view inside = text.substr(1, text.size() - 2);
    if (std::ranges::all_of(inside, isOfText))
      return {{TokenKind::Text, false, std::string(inside), location, scope}};
  }
  if (std::ranges::all_of(text, isOfText) && std::ranges::all_of(text, isOfName) && !text.empty() &&
      syntax::isLetter(static_cast<char32_t>(text.front())) && text.back() != '.') {
    return {{TokenKind::Word, false, std::string(text), location, scope}};
  }
  const SourceFile file("", text);
  Tokens tokens = syntax::Lexer(file, location, 0, diagnostics).run().tokens;
  for (Token& token : tokens) token.scope = scope;
  // The text continues the line into which it is put, unless it starts with a line end of its own.
  if (!tokens.empty()) tokens.front().startsLine = text.starts_with('\n');
  return tokens;
}

}  // namespace elapse
