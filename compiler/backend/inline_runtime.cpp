#include "compiler/backend/inline_runtime.h"

#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/IR/Module.h>
#include <llvm/Linker/Linker.h>

#include "compiler/backend/target.h"

namespace elapse {
namespace {

void leaveStateInLibrary(llvm::Module& runtime) {
  for (llvm::GlobalVariable& variable : llvm::make_early_inc_range(runtime.globals())) {
    if (variable.hasAppendingLinkage()) {
      variable.eraseFromParent();  // The library runs the constructors.
    } else if (variable.hasLocalLinkage() && !variable.isConstant()) {
      throw std::logic_error("inlining would copy the runtime's variable " + variable.getName().str());
    } else if (variable.hasExternalLinkage() && variable.hasInitializer()) {
      if (variable.isConstant()) {
        variable.setLinkage(llvm::GlobalValue::AvailableExternallyLinkage);
      } else {
        variable.setInitializer(nullptr);
      }
    }
  }
}

}  // namespace

void importRuntime(llvm::Module& module, std::string_view bitcode) {
  std::unique_ptr<llvm::Module> runtime =
      orThrow(llvm::getLazyBitcodeModule(llvm::MemoryBufferRef(bitcode, "runtime"), module.getContext()));
  runtime->setTargetTriple(module.getTargetTriple());
  leaveStateInLibrary(*runtime);
  for (llvm::Function& function : *runtime) {
    if (function.hasExternalLinkage() && !function.isDeclaration()) {
      function.setLinkage(llvm::GlobalValue::AvailableExternallyLinkage);
    }
  }
  if (llvm::Linker::linkModules(module, std::move(runtime), llvm::Linker::LinkOnlyNeeded)) {
    throw std::logic_error("the runtime's bitcode does not link");
  }
}

}  // namespace elapse
