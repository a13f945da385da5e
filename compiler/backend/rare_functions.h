// Much of a large model only sets it up, or reports an error. Optimising that would take far longer than
// running it.
#pragma once

namespace llvm {
class Function;
class Module;
}  // namespace llvm

namespace elapse {

// Marks the functions without loops that either run once in a run or always fail.
void markRareFunctions(llvm::Module& module);
bool isRare(const llvm::Function& function);

}  // namespace elapse
