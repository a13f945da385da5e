#include "compiler/backend/halves.h"

#include <llvm/IR/Module.h>

#include "compiler/backend/giant_functions.h"

namespace elapse {
namespace {

constexpr unsigned kMostInstructionsToInline = 120;

}  // namespace

void exposeDefinitions(llvm::Module& module) {
  for (llvm::GlobalObject& object : module.global_objects()) {
    const auto* variable = llvm::dyn_cast<llvm::GlobalVariable>(&object);
    // Each half keeps its own copy of the constants that it uses.
    if (!object.hasLocalLinkage() || (variable != nullptr && variable->isConstant())) continue;
    object.setName("model." + object.getName().str());
    object.setLinkage(llvm::GlobalValue::ExternalLinkage);
    object.setVisibility(llvm::GlobalValue::HiddenVisibility);
  }
}

void keepHalf(llvm::Module& module, Half half) {
  const unsigned total = module.getInstructionCount();
  const bool setsGiantsApart = hasGiantFunctions(module);
  unsigned before = 0;
  for (llvm::Function& function : module) {
    if (function.isDeclaration()) continue;
    const unsigned size = function.getInstructionCount();
    const bool isInSecond = setsGiantsApart ? function.hasOptNone() : 2 * before + size > total;
    before += size;
    if (isInSecond == (half == Half::Second)) continue;
    function.setComdat(nullptr);
    if (size <= kMostInstructionsToInline) {
      function.setLinkage(llvm::GlobalValue::AvailableExternallyLinkage);
    } else {
      function.deleteBody();
    }
  }
  if (half == Half::First) return;
  for (llvm::GlobalVariable& variable : module.globals()) {
    if (variable.hasExternalLinkage()) variable.setInitializer(nullptr);
  }
}

}  // namespace elapse
