#include "compiler/backend/halves.h"

#include <llvm/IR/Module.h>

#include <map>
#include <vector>

namespace elapse {
namespace {

// The largest first, each to the half that has less so far.
std::vector<llvm::Function*> functionsOutside(llvm::Module& module, Half half) {
  std::multimap<unsigned, llvm::Function*, std::greater<>> sized;
  for (llvm::Function& function : module) {
    if (!function.isDeclaration()) sized.emplace(function.getInstructionCount(), &function);
  }
  std::int64_t excessOfFirst = 0;
  std::vector<llvm::Function*> outside;
  for (const auto& [size, function] : sized) {
    const bool isInSecond = excessOfFirst > 0;
    excessOfFirst += isInSecond ? -std::int64_t{size} : std::int64_t{size};
    if (isInSecond != (half == Half::Second)) outside.push_back(function);
  }
  return outside;
}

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
  for (llvm::Function* function : functionsOutside(module, half)) {
    function->setComdat(nullptr);
    function->deleteBody();
  }
  if (half == Half::First) return;
  for (llvm::GlobalVariable& variable : module.globals()) {
    if (variable.hasExternalLinkage()) variable.setInitializer(nullptr);
  }
}

}  // namespace elapse
