#pragma once

#include "compiler/command/options.h"
#include "compiler/store/installation.h"

namespace elapse {

// Carries out `run`, `build` or `check`, and ends the process or returns the status for that. A `run` that
// compiles becomes the model.
int execute(const Options& options, const Installation& installation);

}  // namespace elapse
