// Optimising a function, and allocating its registers, take time that grows with the square of its size.
#pragma once

namespace llvm {
class Module;
}

namespace elapse {

// Divides each giant into parts of an ordinary size, keeping its shorter loops whole.
void divideGiantFunctions(llvm::Module& module);

// For a debugger, which needs a routine in one piece: marks each giant to be compiled as it is.
void exemptGiantFunctions(llvm::Module& module);
bool hasExemptFunctions(const llvm::Module& module);

}  // namespace elapse
