// Each of these throws a Refusal at the first mistake.
#pragma once

#include "compiler/import/java_tree.h"

namespace elapse::viskit {

Statement parseBlock(const Text& text);

// Expressions with commas between. Comments in the text are added to `comments`.
std::vector<Expr> parseValues(const Text& text, std::vector<std::string>& comments);
Expr parseValue(const Text& text, std::vector<std::string>& comments);

// The result is a NewArray, which has sizes only if the type is like `int[n]`.
Expr parseType(const Text& text);

}  // namespace elapse::viskit
