#pragma once

#include "compiler/command/options.h"
#include "compiler/store/installation.h"

namespace elapse {

// Carries out `run`, `build` or `check`, and returns the exit status. A `run` that compiles becomes the
// model.
int execute(const Options& options, const Installation& installation);

}  // namespace elapse
