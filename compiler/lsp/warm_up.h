#pragma once

#include "compiler/store/installation.h"

namespace elapse::lsp {

// ANTLR learns its grammar as it parses, and what a copy of the server learns is lost with it. So the server
// itself parses some of the standard library, and every copy starts from there.
void warmUpParser(const Installation& installation);

}  // namespace elapse::lsp
