#pragma once

#include "compiler/command/options.h"
#include "compiler/store/installation.h"

namespace elapse::lsp {

// Carries out `elapse lsp` on standard input and output, and returns the exit status.
int serve(const Options& options, const Installation& installation);

}  // namespace elapse::lsp
