#pragma once

#include <llvm/Support/CodeGen.h>
#include <llvm/Support/Error.h>

#include <memory>
#include <stdexcept>
#include <string>

namespace llvm {
class Module;
class TargetMachine;
}  // namespace llvm

namespace elapse {

// Must precede any other use of LLVM's code generator.
void prepareLlvm();

// For any processor of this machine's family, so that a built model can be taken elsewhere.
std::unique_ptr<llvm::TargetMachine> makeTargetMachine(llvm::CodeGenOptLevel level,
                                                       llvm::Reloc::Model relocation);

// Throws std::logic_error if the lowering made a mistake.
void verify(const llvm::Module& module);

// gdb stops at the lowest address of a line, which must be where its statement begins. LLVM can be told this
// only for the rest of the process.
void keepBlocksInOrder();
// Likewise for the whole process. It saves time, and the processor reorders them anyway.
void keepInstructionsInOrder();

std::string emitObject(llvm::Module& module, llvm::TargetMachine& machine);

// For failures that no model should be able to cause.
inline void orThrow(llvm::Error error) {
  if (error) throw std::logic_error(llvm::toString(std::move(error)));
}
template <class T>
T orThrow(llvm::Expected<T> result) {
  orThrow(result.takeError());
  return std::move(*result);
}

}  // namespace elapse
