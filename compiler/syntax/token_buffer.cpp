#include "compiler/syntax/token_buffer.h"

#include <span>

#include "compiler/source/spelling.h"
#include "compiler/syntax/dialect.h"
#include "compiler/syntax/limits.h"
#include "compiler/syntax/words.h"

namespace elapse::syntax {
namespace {

// The form in which a token is looked up as a substituted word.
std::string keyOf(const Token& token) {
  const bool isRaw = token.kind == TokenKind::Text || token.kind == TokenKind::Picture ||
                     token.kind == TokenKind::Quoted || token.kind == TokenKind::Group;
  return isRaw ? std::string() : foldCase(token.text);
}

// Whether the tokens from `at` up to `end` are a constant, or a name with any number of argument lists.
bool isConstantOrPlace(const Tokens& tokens, std::size_t at, std::size_t end) {
  const Words words(tokens);
  if (at + 1 >= end) return at + 1 == end && !words.has(at, TokenKind::Symbol);
  if (!words.has(at, TokenKind::Word) || words.is(at, "not")) return false;
  while (at + 2 < end && words.isAny(at + 1, {":", "'"}) && words.has(at + 2, TokenKind::Word)) at += 2;
  std::size_t depth = 0;
  while (++at < end) {
    if (words.is(at, "(")) {
      ++depth;
    } else if (depth == 0) {
      return false;
    } else if (words.is(at, ")")) {
      --depth;
    }
  }
  return depth == 0;
}

}  // namespace

TokenBuffer::TokenBuffer(Tokens tokens, Parser::Origin origin, Dialect& dialect, Diagnostics& diagnostics)
    : source_(std::move(tokens)),
      isExpansion_(origin == Parser::Origin::Expansion),
      dialect_(dialect),
      diagnostics_(diagnostics),
      knownSubstitutions_(dialect.substitutions().size()) {
  if (!source_.empty()) endToken_.location = source_.back().location;
  end_.token = &endToken_;
  end_.startsLine = true;
  if (isExpansion_) dropPlainGroups();
  index_.reserve(source_.size());
}

// A group that holds just a constant, name or place stands for that, wherever the grammar wants one.
void TokenBuffer::dropPlainGroups() {
  filledSlot_.assign(source_.size(), false);
  std::size_t kept = 0;
  std::vector<std::size_t> open;
  for (Token& token : source_) {
    const bool isGroup = token.kind == TokenKind::Group;
    if (isGroup && token.text == "(") {
      open.push_back(kept);
    } else if (isGroup && !open.empty()) {
      const std::size_t start = open.back();
      open.pop_back();
      const std::span inside = std::span(source_).subspan(start + 1, kept - start - 1);
      // A macro could take in what follows the group.
      if (open.size() < kMaxExpressionDepth && isConstantOrPlace(source_, start + 1, kept) &&
          dialect_.state().find(DefinitionKind::Macro, keyOf(inside.front())) == nullptr) {
        inside.front().startsLine = source_[start].startsLine;
        std::ranges::move(inside, &source_[start]);
        for (std::size_t at = start + 1; at + 1 < kept; ++at) filledSlot_[at] = filledSlot_[at + 1];
        filledSlot_[--kept] = false;
        filledSlot_[start] = true;
        continue;
      }
    }
    if (&token != &source_[kept]) source_[kept] = std::move(token);
    ++kept;
  }
  source_.resize(kept);
}

const Lexeme& TokenBuffer::fill(Position at) {
  while (at >= lexemes_.size() && nextSource_ < source_.size()) fillLine();
  return at < lexemes_.size() ? lexemes_[at] : end_;
}

void TokenBuffer::fillLine() {
  isAtLineStart_ = true;
  indent_ = source_[nextSource_].location.column;
  std::vector<std::string> active;
  do {
    const Token& token = source_[nextSource_];
    const bool mayDirect = nextSource_ >= verbatimUntil_ && token.kind == TokenKind::Word;
    const auto directive = mayDirect ? directiveAt(source_, nextSource_) : std::nullopt;
    if (directive) verbatimUntil_ = directive->end;
    if (nextSource_ < verbatimUntil_ || (isExpansion_ && locals_.empty())) {
      append(token, keyOf(token));
      lexemes_.back().startsDirective = directive.has_value();
    } else {
      substitute(token, token, active);
    }
    ++nextSource_;
  } while (nextSource_ < source_.size() && !source_[nextSource_].startsLine);
}

void TokenBuffer::append(const Token& token, std::string&& word) {
  Lexeme& lexeme = lexemes_.emplace_back();
  index_.push_back(&lexeme);
  lexeme.token = &token;
  lexeme.terminal = terminalOf(token, word);
  if (token.kind == TokenKind::Word || token.kind == TokenKind::Symbol) lexeme.word = std::move(word);
  if (token.kind == TokenKind::Symbol || token.kind == TokenKind::Group)
    lexeme.nesting = static_cast<std::int8_t>(
        token.text.size() != 1 ? 0 : (token.text[0] == '(') - (token.text[0] == ')'));
  lexeme.source = static_cast<std::uint32_t>(nextSource_);
  lexeme.indent = indent_;
  lexeme.startsLine = isAtLineStart_ || token.startsLine;
  lexeme.prefersName = isExpansion_ && filledSlot_[nextSource_] && token.kind == TokenKind::Word;
  isAtLineStart_ = false;
}

const Tokens* TokenBuffer::replacementOf(const std::string& word) const {
  if (isSuppressed_ || word.empty()) return nullptr;
  if (const auto local = locals_.empty() ? locals_.end() : locals_.find(word); local != locals_.end())
    return &local->second;
  return isExpansion_ ? nullptr : dialect_.state().replacementOf(word);
}

// `token` is `use` as written, or part of what it stands for; `active` holds the words in between.
void TokenBuffer::substitute(const Token& token, const Token& use, std::vector<std::string>& active) {
  std::string word = keyOf(token);
  const Tokens* replacement = replacementOf(word);
  if (!active.empty() &&
      (++substitutedCount_ > kMaxSubstitutedTokens || active.size() > kMaxSubstitutionDepth)) {
    throw LimitPassed{LimitPassed::Kind::Substitution, use.location};
  }
  if (replacement != nullptr && std::find(active.begin(), active.end(), word) != active.end()) {
    if (reportedCycles_.insert(word).second) {
      diagnostics_
          .error(use.location, "circular-substitution",
                 "`{}` is defined to mean something that contains `{}` again", token.text, token.text)
          .hint("a replacement is searched for further substitutions, so this one would never end")
          .note(token.location, "it recurs here");
    }
    replacement = nullptr;
  }
  if (replacement != nullptr) {
    active.push_back(std::move(word));
    for (const Token& inner : *replacement) substitute(inner, use, active);
    active.pop_back();
  } else if (active.empty()) {
    append(token, std::move(word));
  } else {
    append(replaced_.emplace_back(Token{token.kind, token.startsLine, token.text, use.location, use.scope}),
           std::move(word));
  }
}

Tokens TokenBuffer::slice(Position begin, Position end) {
  Tokens tokens;
  tokens.reserve(end - begin);
  for (Position at = begin; at < end; ++at)
    tokens.emplace_back(*(*this)[at].token).startsLine = (*this)[at].startsLine;
  return tokens;
}

Location TokenBuffer::span(Position begin, Position end) {
  Location whole = location(begin);
  for (Position at = begin + 1; at < end; ++at) {
    const Location next = location(at);
    if (next.line != whole.line || next.file != whole.file || next.via != whole.via ||
        next.column < whole.column)
      break;
    whole.length = static_cast<std::uint16_t>(next.column + next.length - whole.column);
  }
  return whole;
}

Location TokenBuffer::justAfter(Position at) {
  Location where = location(at);
  where.column = static_cast<std::uint16_t>(where.column + where.length);
  where.length = 1;
  return where;
}

Position TokenBuffer::directiveEnd(Position at) {
  const std::size_t start = (*this)[at].source;
  return at + (directiveAt(source_, start)->end - start);
}

Position TokenBuffer::applyDirective(Position at, bool isLocal) {
  const Directive directive = *directiveAt(source_, (*this)[at].source);
  const Position end = directiveEnd(at);
  (*this)[end - 1];  // Its own lines stay as they are.
  if (directive.kind == Directive::Kind::Define) {
    Substitution substitution{keyOf(source_[directive.word]),
                              {source_.data() + directive.replacement, source_.data() + directive.end}};
    if (!substitution.replacement.empty()) substitution.replacement.front().startsLine = false;
    if (isLocal || isExpansion_) locals_[substitution.word] = substitution.replacement;
    if (!isLocal) dialect_.add(std::move(substitution));
  } else {
    isSuppressed_ = directive.kind == Directive::Kind::Suppress;
    if (!isLocal) wasSuppressed_ = isSuppressed_;
  }
  isStale_ = true;
  return end;
}

void TokenBuffer::leaveRoutine() {
  if (locals_.empty() && isSuppressed_ == wasSuppressed_) return;
  locals_.clear();
  isSuppressed_ = wasSuppressed_;
  isStale_ = true;
}

void TokenBuffer::refresh(Position at) {
  if (!isStale_ && knownSubstitutions_ == dialect_.substitutions().size()) return;
  isStale_ = false;
  knownSubstitutions_ = dialect_.substitutions().size();
  const auto startsSourceLine = [&](Position one) {
    return one == 0 || (lexemes_[one].startsLine && lexemes_[one].source != lexemes_[one - 1].source);
  };
  while (at < lexemes_.size() && !startsSourceLine(at)) ++at;
  if (at >= lexemes_.size()) return;
  nextSource_ = at == 0 ? 0 : lexemes_[at - 1].source + 1;
  verbatimUntil_ = 0;
  lexemes_.resize(at);
  index_.resize(at);
}

}  // namespace elapse::syntax
