// Reads the statements of a routine, a definition or an expansion.
#pragma once

#include "compiler/syntax/input.h"

namespace elapse::syntax {

struct Body {
  ast::Block statements;
  std::optional<Location> end;  // Of its `end`, if it has one.
  bool hasErrors = false;
  std::optional<Location> endInPicture = {};  // A picture line that reads `end`.
};

// Reads up to and including the `end` of a routine. It stops early at the heading of another, or the last
// token.
Body readBody(Input& input);
// Reads all the tokens that are left.
ast::Block readStatements(Input& input);
// At an `expand`.
std::optional<ast::Expand> readExpand(Input& input);

}  // namespace elapse::syntax
