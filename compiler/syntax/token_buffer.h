// The tokens that the grammar sees: substituted a line at a time, as they are asked for.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "compiler/syntax/parser.h"
#include "compiler/syntax/recognizer.h"

namespace elapse::syntax {

using Position = std::size_t;

struct Lexeme {
  const Token* token = nullptr;
  std::string word;          // Of a word or symbol, case folded.
  std::uint32_t source = 0;  // The index of the token as written.
  Terminal terminal = kNoTerminal;
  std::uint16_t indent = 0;  // Of its line.
  std::int8_t nesting = 0;   // 1 if it opens a parenthesis or a group, and -1 if it closes one.
  bool startsLine = false;
  bool prefersName = false;  // It filled a slot, so it is a keyword only where no name can stand.
  bool startsDirective = false;
};

class TokenBuffer {
 public:
  TokenBuffer(Tokens tokens, Parser::Origin origin, Dialect& dialect, Diagnostics& diagnostics);

  // Past the end, a lexeme with no terminal that starts a line.
  const Lexeme& operator[](Position at) { return at < index_.size() ? *index_[at] : fill(at); }
  bool isEnd(Position at) { return (*this)[at].terminal == kNoTerminal; }
  bool is(Position at, std::string_view word) { return (*this)[at].word == word; }
  bool has(Position at, TokenKind kind) { return !isEnd(at) && (*this)[at].token->kind == kind; }
  bool opensParenthesis(Position at) { return (*this)[at].nesting > 0; }
  bool closesParenthesis(Position at) { return (*this)[at].nesting < 0; }
  bool isGroup(Position at, std::string_view side) {
    return has(at, TokenKind::Group) && (*this)[at].token->text == side;
  }

  Tokens slice(Position begin, Position end);
  Location location(Position at) { return (*this)[at].token->location; }
  // From `begin` up to `end`, as far as its line goes.
  Location span(Position begin, Position end);
  Location justAfter(Position at);

  // Obeys the directive at `at`, and returns its end. One that `isLocal` lasts until `leaveRoutine`.
  Position applyDirective(Position at, bool isLocal);
  Position directiveEnd(Position at);
  void leaveRoutine();
  // If the substitutions have changed, the lines from `at` on will be substituted afresh.
  void refresh(Position at);

 private:
  [[gnu::noinline]] const Lexeme& fill(Position at);
  void fillLine();
  void append(const Token& token, std::string&& word);
  void substitute(const Token& token, const Token& use, std::vector<std::string>& active);
  [[nodiscard]] const Tokens* replacementOf(const std::string& word) const;
  void dropPlainGroups();

  Tokens source_;
  bool isExpansion_;
  Dialect& dialect_;
  Diagnostics& diagnostics_;
  std::vector<bool> filledSlot_;
  std::size_t nextSource_ = 0;
  std::size_t verbatimUntil_ = 0;
  bool isAtLineStart_ = true;
  std::uint16_t indent_ = 0;
  std::deque<Lexeme> lexemes_;
  std::vector<const Lexeme*> index_;  // Of `lexemes_`, which never move but are slow to subscript.
  std::deque<Token> replaced_;
  std::size_t substitutedCount_ = 0;
  Token endToken_;
  Lexeme end_;

  std::unordered_map<std::string, Tokens> locals_;
  std::unordered_set<std::string> reportedCycles_;
  std::size_t knownSubstitutions_;
  bool isSuppressed_ = false;
  bool wasSuppressed_ = false;  // Outside the routine.
  bool isStale_ = false;
};

}  // namespace elapse::syntax
