#pragma once

#include "compiler/syntax/complaints.h"
#include "compiler/syntax/dialect.h"
#include "compiler/syntax/scanner.h"

namespace elapse::syntax {

// What the readers of one run of tokens share.
class Input {
 public:
  Input(Tokens source, Parser::Origin origin, Dialect& dialect, Diagnostics& sink)
      : dialect(dialect.state()),
        diagnostics(sink),
        tokens(std::move(source), origin, dialect, sink),
        scanner(tokens, dialect),
        complaints(tokens, scanner, dialect, sink) {}

  PhraseText textOf(const Walk& walk, Position end) { return {tokens, scanner, diagnostics, walk, end}; }
  // Call before each phrase that may follow a change of substitutions or definitions.
  void refresh();
  // Obeys any `define ... to mean` and its like that come next.
  void applyDirectives(bool isLocal);
  // Moves past a reading that fits. A tie between built-in and defined syntax is reported.
  void take(const Reading& reading);
  // Reports a reading that failed, and moves on. Returns the keyword that its first word may have meant.
  std::string recover(Context context, const Reading& failed);
  void countError();
  // The condition or expression that fills the tokens from `begin` to `end`.
  ast::Expr wholeCondition(Position begin, Position end);

  Dialect::State& dialect;
  Diagnostics& diagnostics;
  TokenBuffer tokens;
  Scanner scanner;
  Complaints complaints;
  Position next = 0;

 private:
  Recognizer::State lastState_ = Recognizer::kDead;
  std::size_t errorCount_ = 0;
};

}  // namespace elapse::syntax
