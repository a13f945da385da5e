// The ElProgram, through which the runtime finds its way into generated code.
#pragma once

#include "compiler/lower/unit.h"

namespace elapse {

// `run` and `snap` may be null pointers. In a whole program, every routine that can wait must have been
// emitted.
llvm::Constant* defineProgramTable(Unit& unit, llvm::Constant* run, llvm::Constant* snap);

// Emits code that enters a class's `create` and `destroy` in the table of an open program.
void enterInClassTable(Unit& unit, Emitter& emitter, const Class& type);

}  // namespace elapse
