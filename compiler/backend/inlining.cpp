#include "compiler/backend/inlining.h"

#include <llvm/IR/Module.h>

#include <algorithm>
#include <string>

namespace elapse {
namespace {

// In the inliner's units of cost. A function's limit is an equal share for each of its calls, within bounds.
struct Limits {
  int lowest;
  int highest;
  int forAllCopies;
};
// LLVM's own limit of 225 is low for us, since checks make even a short routine look long.
constexpr Limits kLavishLimits{400, 1500, 6000};
constexpr Limits kLlvmLimits{225, 225, 0};
constexpr Limits kTightLimits{60, 225, 600};
constexpr Limits kFrugalLimits{15, 225, 25'000};

// These are in instructions.
constexpr unsigned kMiddlingProgram = 16'000;
constexpr unsigned kLongFunction = 120;

// These are too large for the inliner's taste, yet most of each folds away at a call, and a model spends its
// time there.
void inlineHottestCalls(llvm::Module& module, unsigned mostCalls) {
  for (const char* name : {"el_wait", "el_schedule_now", "el_schedule_in", "el_schedule_at", "el_fork",
                           "el_random", "el_uniform", "el_randi", "el_exponential"}) {
    llvm::Function* function = module.getFunction(name);
    if (function != nullptr && !function->isDeclaration() && !function->hasNUsesOrMore(mostCalls + 1)) {
      function->addFnAttr(llvm::Attribute::AlwaysInline);
    }
  }
}

// LLVM inlines a private function of any size at its only call, which would make giants of the callers.
void keepLongFunctionsApart(llvm::Module& module) {
  for (llvm::Function& function : module) {
    if (!mayBeInlined(function) && !function.hasFnAttribute(llvm::Attribute::AlwaysInline))
      function.addFnAttr(llvm::Attribute::NoInline);
  }
}

// A failed check costs no time, so it should not keep a small routine from being inlined.
void discountFailures(llvm::Module& module) {
  for (llvm::Function& function : module) {
    if (function.doesNotReturn()) function.addFnAttr("call-inline-cost", "0");
  }
}

void limitByNumberOfCalls(llvm::Module& module, Limits limits) {
  for (llvm::Function& function : module) {
    if (function.isDeclaration() || function.use_empty()) continue;
    const int limit = std::max(limits.forAllCopies / static_cast<int>(function.getNumUses()), limits.lowest);
    if (limit < limits.highest) function.addFnAttr("function-inline-threshold", std::to_string(limit));
  }
}

}  // namespace

bool mayBeInlined(const llvm::Function& function) {
  return !function.hasFnAttribute(llvm::Attribute::NoInline) &&
         function.getInstructionCount() <= kLongFunction;
}

int planInlining(llvm::Module& module, Effort effort) {
  inlineHottestCalls(module, effort == Effort::Lavish ? 8 : 2);
  if (effort == Effort::Frugal) {
    keepLongFunctionsApart(module);
    limitByNumberOfCalls(module, kFrugalLimits);
    return kFrugalLimits.highest;
  }
  const unsigned size = module.getInstructionCount();
  const Limits limits = effort == Effort::Lavish  ? kLavishLimits
                        : size < kMiddlingProgram ? kLlvmLimits
                                                  : kTightLimits;
  discountFailures(module);
  limitByNumberOfCalls(module, limits);
  return limits.highest;
}

}  // namespace elapse
