#include "compiler/backend/shares.h"

#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/IPO/GlobalDCE.h>

#include <map>

#include "compiler/backend/inlining.h"
#include "compiler/backend/rare_functions.h"
#include "compiler/backend/target.h"

namespace elapse {
namespace {

// These are attributes of functions. One without an owner is private, and goes wherever it is called.
constexpr const char* kOwner = "elapse-share";
constexpr const char* kIsCopied = "elapse-copied";

// How many times as quickly rare code is compiled.
constexpr std::int64_t kRareDiscount = 8;
// In instructions. A longer chain of private functions is cut, or it would all go to one share.
constexpr std::int64_t kMostCarried = 3'000;

// The functions that need an owner, the heaviest first.
using Loads = std::multimap<std::int64_t, llvm::Function*, std::greater<>>;

std::string nameOf(Share share) { return std::to_string(static_cast<int>(share)); }

bool isProgramsOwn(const llvm::Function& function) {
  return !function.isDeclaration() && (function.hasLocalLinkage() || function.hasExternalLinkage());
}

void expose(llvm::GlobalObject& object) {
  if (!object.hasLocalLinkage()) return;
  object.setName("model." + object.getName().str());
  object.setLinkage(llvm::GlobalValue::ExternalLinkage);
  object.setVisibility(llvm::GlobalValue::HiddenVisibility);
}

// Each goes to the share that has less so far.
void deal(llvm::Module& module, const Loads& loads) {
  std::int64_t excessOfFirst = 0;
  for (llvm::Function& function : module) {
    if (!isRare(function)) continue;
    function.addFnAttr(kOwner, nameOf(Share::Rare));
    expose(function);
    excessOfFirst += function.getInstructionCount();
  }
  excessOfFirst /= kRareDiscount;
  for (const auto& [weight, function] : loads) {
    const bool isInSecond = excessOfFirst > 0;
    excessOfFirst += isInSecond ? -weight : weight;
    function->addFnAttr(kOwner, nameOf(isInSecond ? Share::Second : Share::First));
    expose(*function);
  }
  // Each share keeps its own copy of the constants that it uses.
  for (llvm::GlobalVariable& variable : module.globals()) {
    if (!variable.isConstant()) expose(variable);
  }
}

// A function weighs as much as itself and the private functions that it is the first to reach.
class Weigher {
 public:
  Loads weigh(llvm::Module& module) {
    for (llvm::Function& function : module) {
      if (isProgramsOwn(function) && !isRare(function) && !mayBePrivate(function))
        loads_.emplace(weightOf(function), &function);
    }
    return std::move(loads_);
  }

 private:
  static bool mayBePrivate(const llvm::Function& function) {
    const auto isOptimisedCall = [](const llvm::Use& use) {
      const auto* call = llvm::dyn_cast<llvm::CallInst>(use.getUser());
      return call != nullptr && call->isCallee(&use) && !isRare(*call->getFunction());
    };
    return function.hasLocalLinkage() && !isRare(function) && mayBeInlined(function) &&
           llvm::all_of(function.uses(), isOptimisedCall);
  }

  std::int64_t weightOf(llvm::Function& function) {
    std::int64_t weight = function.getInstructionCount();
    for (llvm::Instruction& instruction : llvm::instructions(function)) {
      const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
      llvm::Function* callee = call != nullptr ? call->getCalledFunction() : nullptr;
      if (callee == nullptr || !reached_.insert(callee).second || !mayBePrivate(*callee)) continue;
      const std::int64_t carried = weightOf(*callee);
      if (carried <= kMostCarried) {
        weight += carried;
      } else {
        loads_.emplace(carried, callee);
      }
    }
    return weight;
  }

  llvm::DenseSet<const llvm::Function*> reached_;
  Loads loads_;
};

}  // namespace

void planShares(llvm::Module& module) {
  Loads loads;
  for (llvm::Function& function : module) {
    if (isProgramsOwn(function)) loads.emplace(function.getInstructionCount(), &function);
  }
  deal(module, loads);
}

void planSharesBeforeInlining(llvm::Module& module) {
  const Loads loads = Weigher().weigh(module);
  for (const auto& [weight, function] : loads) {
    if (mayBeInlined(*function) && llvm::any_of(function->users(), llvm::IsaPred<llvm::CallInst>))
      function->addFnAttr(kIsCopied);
  }
  deal(module, loads);
}

void keepShare(llvm::Module& module, Share share) {
  const std::string name = nameOf(share);
  for (llvm::Function& function : module) {
    const llvm::StringRef owner = function.getFnAttribute(kOwner).getValueAsString();
    if (function.isDeclaration() || owner == name || (owner.empty() && share != Share::Rare)) continue;
    function.setComdat(nullptr);
    if (share != Share::Rare && function.hasFnAttribute(kIsCopied)) {
      function.setLinkage(llvm::GlobalValue::AvailableExternallyLinkage);
    } else {
      function.deleteBody();
    }
  }
  orThrow(module.materializeAll());
  for (llvm::GlobalVariable& variable : module.globals()) {
    if (share != Share::First && variable.hasExternalLinkage()) variable.setInitializer(nullptr);
  }
  llvm::ModuleAnalysisManager analyses;
  llvm::GlobalDCEPass().run(module, analyses);
}

}  // namespace elapse
