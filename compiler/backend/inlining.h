// Weighs the speed that inlining brings against the time that it takes to compile.
#pragma once

#include "compiler/backend/optimise.h"

namespace llvm {
class Function;
}

namespace elapse {

// In a large program.
bool mayBeInlined(const llvm::Function& function);

// Gives functions limits of their own, and returns the highest, which the inliner must be given.
int planInlining(llvm::Module& module, Effort effort);

}  // namespace elapse
