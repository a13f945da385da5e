#include "compiler/backend/rare_functions.h"

#include <llvm/ADT/SCCIterator.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>

#include "compiler/lower/lower.h"

namespace elapse {
namespace {

constexpr const char* kIsRare = "elapse-rare";

void markRare(llvm::Function& function) {
  function.addFnAttr(kIsRare);
  function.removeFnAttr(llvm::Attribute::AlwaysInline);
  function.addFnAttr(llvm::Attribute::NoInline);
}

// Adds what only `function` calls, at one place outside its loops. Returns whether it has loops.
bool findSingleCalls(llvm::Function& function, std::vector<llvm::Function*>& callees) {
  bool hasLoops = false;
  for (auto component = llvm::scc_begin(&function); !component.isAtEnd(); ++component) {
    hasLoops = hasLoops || component.hasCycle();
    if (component.hasCycle()) continue;
    for (llvm::Instruction& instruction : *component->front()) {
      const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
      llvm::Function* callee = call != nullptr ? call->getCalledFunction() : nullptr;
      if (callee != nullptr && callee->hasLocalLinkage() && callee->hasOneUse()) callees.push_back(callee);
    }
  }
  return hasLoops;
}

// Or stops the run.
bool alwaysFails(llvm::Function& function) {
  std::vector<llvm::Function*> ignored;
  const auto returns = [](const llvm::BasicBlock& block) {
    return llvm::isa<llvm::ReturnInst>(block.getTerminator());
  };
  return function.hasLocalLinkage() && llvm::none_of(function, returns) &&
         !findSingleCalls(function, ignored);
}

}  // namespace

void markRareFunctions(llvm::Module& module) {
  std::vector<llvm::Function*> runOnce;
  for (llvm::Function& function : module) {
    if (function.hasFnAttribute(kRunsOnce)) runOnce.push_back(&function);
    if (alwaysFails(function)) markRare(function);
  }
  while (!runOnce.empty()) {
    llvm::Function& function = *runOnce.back();
    runOnce.pop_back();
    if (!findSingleCalls(function, runOnce)) markRare(function);
  }
}

bool isRare(const llvm::Function& function) { return function.hasFnAttribute(kIsRare); }

}  // namespace elapse
