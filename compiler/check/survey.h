// What a routine's body says about its heading, found before the body is checked.
#pragma once

#include <optional>

#include "compiler/syntax/ast.h"

namespace elapse {

// The `define` that names `argument`, if there is one.
const ast::DefineVariables* findDefine(const ast::Block& body, const ast::Name& argument);
// The number of subscripts at the first use of `argument` that has any.
int rankByUse(const ast::Block& body, const ast::Name& argument);
bool returnsValue(const ast::Block& body);

}  // namespace elapse
