#pragma once

namespace llvm {
class Module;
class TargetMachine;
}  // namespace llvm

namespace elapse {

void optimise(llvm::Module& module, llvm::TargetMachine& machine);

}  // namespace elapse
