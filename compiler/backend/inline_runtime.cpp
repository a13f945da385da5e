#include "compiler/backend/inline_runtime.h"

#include <llvm/Bitcode/BitcodeReader.h>
#include <llvm/IR/Instructions.h>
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

// `el_shared.heap`, its first field, stays the same while a model runs.
void markHeapInvariant(llvm::Module& module) {
  llvm::GlobalVariable* shared = module.getNamedGlobal("el_shared");
  if (shared == nullptr) return;
  for (llvm::User* user : shared->users()) {
    if (auto* load = llvm::dyn_cast<llvm::LoadInst>(user))
      load->setMetadata(llvm::LLVMContext::MD_invariant_load, llvm::MDNode::get(module.getContext(), {}));
  }
}

}  // namespace

void importRuntime(llvm::Module& module, std::string_view bitcode) {
  std::unique_ptr<llvm::Module> runtime =
      orThrow(llvm::getLazyBitcodeModule(llvm::MemoryBufferRef(bitcode, "runtime"), module.getContext()));
  runtime->setTargetTriple(module.getTargetTriple());
  leaveStateInLibrary(*runtime);
  for (llvm::Function& function : *runtime) {
    // These say what the target machine does, but in other words, for which it would set itself up again.
    for (const char* name : {"target-cpu", "target-features", "tune-cpu"}) function.removeFnAttr(name);
    if (function.hasExternalLinkage() && !function.isDeclaration()) {
      function.setLinkage(llvm::GlobalValue::AvailableExternallyLinkage);
    }
  }
  if (llvm::Linker::linkModules(module, std::move(runtime), llvm::Linker::LinkOnlyNeeded)) {
    throw std::logic_error("the runtime's bitcode does not link");
  }
  markHeapInvariant(module);
}

}  // namespace elapse
