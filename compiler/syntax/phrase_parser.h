// Runs the generated parser on one phrase that the scanner has found sound, and builds our own tree from
// ANTLR's.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "compiler/source/diagnostics.h"
#include "compiler/syntax/ast.h"

namespace elapse::syntax {

class Scanner;
class TokenBuffer;
struct Walk;

struct PhraseText {
  TokenBuffer& tokens;
  Scanner& scanner;
  Diagnostics& diagnostics;
  const Walk& walk;
  std::size_t end;  // One of the walk's.
};

class PhraseParser {
 public:
  PhraseParser();
  PhraseParser(const PhraseParser&) = delete;
  PhraseParser& operator=(const PhraseParser&) = delete;
  ~PhraseParser();

  // Nothing for `last column`, which concerns only the lexer.
  std::optional<ast::Stmt> statement(const PhraseText& text);
  std::optional<ast::Decl> declaration(const PhraseText& text);
  ast::Unit heading(const PhraseText& text);
  ast::Expand expandHeading(const PhraseText& text);
  ast::Expr condition(const PhraseText& text);
  ast::Mode mode(const PhraseText& text);

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace elapse::syntax
