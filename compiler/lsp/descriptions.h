// Puts symbols into words, for hovering and completion.
#pragma once

#include "compiler/check/program.h"
#include "compiler/lsp/analysis.h"

namespace elapse::lsp {

// Its name, role, summary and origin, and a definition's snippet and words. `binding` is null for a local.
Meaning describeSymbol(const Symbol& symbol, const Binding* binding);
Meaning describeBuiltin(const std::string& name);

// The comment that ends the line of `location`, or else the comment lines just above it.
std::string commentAt(Location location);

}  // namespace elapse::lsp
