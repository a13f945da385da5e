#include "compiler/lsp/completion.h"

#include "compiler/source/spelling.h"
#include "compiler/syntax/characters.h"
#include "compiler/syntax/forms.h"
#include "compiler/syntax/outline.h"
#include "compiler/syntax/recognizer.h"
#include "compiler/syntax/words.h"
#include "runtime/text/utf8.h"

namespace elapse::lsp {
namespace {

// Editors sort equally good matches by this.
enum class Rank : char { Expected = '0', Local, Own, Defined, Imported, Keyword };

class Completer {
 public:
  explicit Completer(const CompletionRequest& request) : request_(request), analysis_(request.analysis) {
    const std::size_t lineStart = offsetOf(request.text, {request.position.line, 0});
    const std::string_view line =
        request.text.substr(lineStart, offsetOf(request.text, request.position) - lineStart);
    std::size_t wordStart = 0;
    for (std::size_t offset = 0; offset < line.size();) {
      if (!syntax::isNameCharacter(rt::nextCharacter(line, offset))) wordStart = offset;
    }
    lead_ = line.substr(0, wordStart);
    typed_ = foldCase(line.substr(wordStart));
    replaced_ = {{request.position.line, countUnits(lead_)}, {request.position.line, countUnits(line)}};
    Diagnostics ignored;
    before_ = lexText(lead_, {}, nullptr, ignored);
  }

  json::Array complete() {
    if (isInTextOrComment() || (!typed_.empty() && syntax::isDigit(static_cast<unsigned char>(typed_[0]))))
      return {};
    const std::size_t last = before_.size() - 1;
    if (isImporting()) {
      for (const std::string& key : request_.importable()) offer(key, Role::Subsystem, Rank::Own);
      if (!words_.isAny(last, {"the", "importing"})) offer("subsystem", Role::Keyword, Rank::Expected);
    } else if (words_.isAny(last, {"'", ":"}) && words_.has(last - 1, TokenKind::Word) &&
               !words_.is(last - 2, "#")) {
      offerMembers(foldCase(before_[last - 1].text) + before_[last].text);
    } else if (!lead_.ends_with('\'')) {
      offerEverything();
    }
    return std::move(items_);
  }

 private:
  [[nodiscard]] bool isInTextOrComment() const {
    const std::vector<Word>& words = analysis_.document().words;
    return std::ranges::any_of(words, [&](const Word& word) {
      const bool isPastText = word.role == Role::Text && request_.position == word.range.end &&
                              lead_.ends_with('"') && typed_.empty();
      return (word.role == Role::Comment || word.role == Role::Text) &&
             word.range.contains(request_.position) && word.range.start != request_.position && !isPastText;
    });
  }

  [[nodiscard]] bool isImporting() const {
    return std::ranges::any_of(before_,
                               [](const Token& token) { return foldCase(token.text) == "importing"; });
  }

  void offerMembers(const std::string& qualifier) {
    std::vector<std::string> qualifiers{qualifier};
    for (const Meaning& meaning : analysis_.meanings) {
      if (meaning.isVisible && !meaning.lineage.empty() && meaning.lineage.front() == qualifier)
        qualifiers = meaning.lineage;
    }
    for (const Meaning& meaning : analysis_.meanings) {
      if (meaning.isVisible && std::ranges::count(qualifiers, meaning.qualifier) > 0)
        offer(meaning, Rank::Own);
    }
  }

  void offerEverything() {
    Role block = Role::Subsystem;
    for (const Section& section : analysis_.document().sections) {
      // At its very start, the cursor is before the block.
      if (section.whole != section.title && section.whole.contains(request_.position) &&
          section.whole.start < replaced_.start)
        block = section.role;
    }
    const bool takesStatements = block != Role::Subsystem && block != Role::Class;
    const bool takesDeclarations = !takesStatements || block == Role::Keyword;
    if (takesStatements) offerKeywords(syntax::Rule::Statement);
    if (takesDeclarations) {
      offerKeywords(syntax::Rule::Declaration);
      offerKeywords(syntax::Rule::Heading);
      for (const char* word : {"preamble", "statement", "macro", "declaration"}) {
        if (before_.empty()) offer(word, Role::Keyword, Rank::Keyword);
      }
    }
    for (const Meaning& meaning : analysis_.meanings) {
      if (!meaning.isVisible || !meaning.scope.contains(request_.position) || isBeingTyped(meaning)) continue;
      if (meaning.role == Role::Statement || meaning.role == Role::Declaration) {
        if (meaning.role == Role::Statement ? takesStatements : takesDeclarations) offerPhrase(meaning);
      } else {
        const bool isLocal = meaning.role == Role::Local || meaning.role == Role::Argument;
        offer(meaning, isLocal ? Rank::Local : meaning.isStandard ? Rank::Imported : Rank::Own);
      }
    }
  }

  // A half-typed name counts as an undeclared local.
  [[nodiscard]] bool isBeingTyped(const Meaning& meaning) const {
    return meaning.declaration.file == 0 && meaning.declaration.range.contains(request_.position);
  }

  void offerPhrase(const Meaning& definition) {
    if (!words_.expectsOperand(before_.size()))
      offer(definition, before_.empty() ? Rank::Defined : Rank::Keyword);
    if (!words_.is(0, definition.name)) return;
    for (const std::string& word : definition.words) {
      if (word != definition.name && syntax::isLetter(static_cast<unsigned char>(word[0])))
        offer(word, Role::Keyword, Rank::Expected);
    }
  }

  // Those that the grammar allows after the words of this line, or else those that start a phrase.
  void offerKeywords(syntax::Rule rule) {
    syntax::Recognizer::State state = recognizer_.start(rule);
    for (const Token& token : before_) {
      const bool isWord = token.kind == TokenKind::Word || token.kind == TokenKind::Symbol;
      if (state > syntax::Recognizer::kTooAmbiguous)
        state = recognizer_.next(state, syntax::terminalOf(token, isWord ? foldCase(token.text) : ""));
    }
    if (state <= syntax::Recognizer::kTooAmbiguous) return;
    for (const std::string& word : recognizer_.expected(state).words) {
      if (!syntax::isLetter(static_cast<unsigned char>(word[0]))) continue;
      const std::string_view example = before_.empty() ? syntax::exampleOf(word) : "";
      offer(word, Role::Keyword, before_.empty() ? Rank::Keyword : Rank::Expected,
            std::string(example.substr(0, example.find('`'))));
    }
  }

  // As loosely as an editor might match it.
  [[nodiscard]] bool matches(const std::string& word) const {
    const std::string folded = foldCase(word);
    std::size_t at = 0;
    return std::ranges::all_of(typed_, [&](char letter) { return (at = folded.find(letter, at) + 1) != 0; });
  }

  void offer(const Meaning& meaning, Rank rank) {
    const bool isDefined = isDefinition(meaning.role);
    json::Object* item = offer(meaning.name, meaning.role,
                               isDefined && rank != Rank::Keyword ? Rank::Defined : rank, meaning.summary);
    if (item == nullptr) return;
    if (!meaning.comment.empty()) (*item)["documentation"] = meaning.comment;
    if (!isDefined) return;
    constexpr int kSnippetFormat = 2;
    (*item)["label"] = meaning.phrase;
    (*item)["filterText"] = meaning.name;
    if (!request_.usesSnippets) return;
    (*item)["insertTextFormat"] = kSnippetFormat;
    (*item)["textEdit"] = json::Object{{"range", replaced_}, {"newText", meaning.snippet}};
  }

  json::Object* offer(const std::string& word, Role role, Rank rank, const std::string& detail = "") {
    if (!matches(word) || !offered_.emplace(word, detail).second) return nullptr;
    json::Object item{{"label", word},
                      {"kind", completionKindOf(role)},
                      {"sortText", static_cast<char>(rank) + foldCase(word)},
                      {"textEdit", json::Object{{"range", replaced_}, {"newText", word}}}};
    if (!detail.empty()) item["detail"] = detail;
    items_.push_back(std::move(item));
    return items_.back().getAsObject();
  }

  const CompletionRequest& request_;
  const Analysis& analysis_;
  std::string_view lead_;  // The line, up to the word at the cursor.
  std::string typed_;      // That word so far, case folded.
  Range replaced_;
  Tokens before_;
  const syntax::Words words_{before_};
  syntax::Recognizer recognizer_;
  std::set<std::pair<std::string, std::string>> offered_;
  json::Array items_;
};

}  // namespace

json::Value completionsFor(const CompletionRequest& request) {
  return json::Object{{"isIncomplete", false}, {"items", Completer(request).complete()}};
}

}  // namespace elapse::lsp
