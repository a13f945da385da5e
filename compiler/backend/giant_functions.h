#pragma once

namespace llvm {
class Module;
}

namespace elapse {

// Optimising a function takes time that grows with the square of its size. This moves the loops of a giant
// one, where its time is spent, into functions of their own, and marks the rest to be compiled as it is.
void tameGiantFunctions(llvm::Module& module);
// Whether it found any.
bool hasGiantFunctions(const llvm::Module& module);

}  // namespace elapse
