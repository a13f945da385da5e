// The link step: what can only be known of a whole program.
#pragma once

#include "compiler/check/program.h"
#include "compiler/source/diagnostics.h"

namespace elapse {

// Reports the mistakes that show only when the modules are put together. The program must have been checked
// without errors. Lowering does this itself, so only a command that stops short of it needs to.
void checkWholeProgram(const Program& program, Diagnostics& diagnostics);

}  // namespace elapse
