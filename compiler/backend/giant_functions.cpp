#include "compiler/backend/giant_functions.h"

#include <llvm/IR/CFG.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/Local.h>

#include <numeric>
#include <span>

#include "compiler/backend/function_parts.h"
#include "compiler/backend/rare_functions.h"

namespace elapse {
namespace {

// These are in instructions. A process that waits often runs a quarter slower once divided, so the limit is
// high.
constexpr std::size_t kGiant = 25'000;
constexpr std::size_t kUsualPart = 1'000;
constexpr std::size_t kLongestWholeLoop = 3'000;

constexpr std::size_t kWidestSwitch = 256;

std::vector<llvm::Function*> giantsOf(llvm::Module& module) {
  std::vector<llvm::Function*> found;
  for (llvm::Function& function : module) {
    if (function.getInstructionCount() >= kGiant && !isRare(function)) found.push_back(&function);
  }
  return found;
}

// From the end, so that no instruction is moved twice.
void splitLongBlock(llvm::BasicBlock& block) {
  std::vector<llvm::Instruction*> starts;
  std::size_t count = 0;
  for (llvm::Instruction& instruction : llvm::make_range(block.getFirstNonPHIIt(), block.end())) {
    if (++count % kUsualPart == 0) starts.push_back(&instruction);
  }
  for (llvm::Instruction* start : llvm::reverse(starts)) block.splitBasicBlock(start);
}

using Case = std::pair<llvm::ConstantInt*, llvm::BasicBlock*>;

// Ends `block` with a binary search of the cases, down to switches of an ordinary width.
void searchCases(llvm::BasicBlock& block, const llvm::SwitchInst& wide, std::span<const Case> cases) {
  llvm::IRBuilder<> ir(&block);
  if (cases.size() <= kWidestSwitch) {
    llvm::SwitchInst* narrow = ir.CreateSwitch(wide.getCondition(), wide.getDefaultDest());
    for (const auto& [value, target] : cases) narrow->addCase(value, target);
    return;
  }
  const std::size_t middle = cases.size() / 2;
  auto* high = llvm::BasicBlock::Create(block.getContext(), "", block.getParent(), block.getNextNode());
  auto* low = llvm::BasicBlock::Create(block.getContext(), "", block.getParent(), high);
  ir.CreateCondBr(ir.CreateICmpSLT(wide.getCondition(), cases[middle].first), low, high);
  searchCases(*low, wide, cases.first(middle));
  searchCases(*high, wide, cases.subspan(middle));
}

// A process resumes through a switch with two cases for each of its waits.
void narrowWideSwitch(llvm::BasicBlock& block) {
  auto* wide = llvm::dyn_cast<llvm::SwitchInst>(block.getTerminator());
  if (wide == nullptr || wide->getNumCases() <= kWidestSwitch) return;
  for (llvm::BasicBlock* target : llvm::successors(wide)) {
    for (llvm::PHINode& merge : llvm::make_early_inc_range(target->phis())) llvm::DemotePHIToStack(&merge);
  }
  std::vector<Case> cases;
  for (const auto& one : wide->cases()) cases.emplace_back(one.getCaseValue(), one.getCaseSuccessor());
  std::ranges::sort(cases, {}, [](const Case& one) { return one.first->getSExtValue(); });
  wide->removeFromParent();
  searchCases(block, *wide, cases);
  wide->deleteValue();
}

// Each case of a switch may become a block of its part.
std::size_t weightOf(const llvm::BasicBlock& block) { return block.size() + llvm::succ_size(&block) / 2; }

bool isFailedCheck(const llvm::BasicBlock& block) {
  return llvm::isa<llvm::UnreachableInst>(block.getTerminator()) && block.getSinglePredecessor() != nullptr;
}

// As lowering left them, which is the order of the source, but with each failure after its check.
Blocks blocksInOrder(llvm::Function& function) {
  Blocks order;
  for (llvm::BasicBlock& block : function) {
    if (isFailedCheck(block)) continue;
    order.push_back(&block);
    for (llvm::BasicBlock* next : llvm::successors(&block)) {
      if (isFailedCheck(*next)) order.push_back(next);
    }
  }
  return order;
}

// For each block, how many short loops a cut before it would divide.
std::vector<int> loopsAcross(const Blocks& order) {
  struct Place {
    std::size_t index, instructionsBefore;
  };
  llvm::DenseMap<const llvm::BasicBlock*, Place> earlier;
  std::vector<int> changes(order.size() + 1);
  std::size_t instructions = 0;
  for (const auto [index, block] : llvm::enumerate(order)) {
    earlier[block] = {index, instructions};
    instructions += block->size();
    for (const llvm::BasicBlock* next : llvm::successors(block)) {
      const auto head = earlier.find(next);
      if (head == earlier.end() || instructions - head->second.instructionsBefore > kLongestWholeLoop)
        continue;
      ++changes[head->second.index + 1];
      --changes[index + 1];
    }
  }
  std::partial_sum(changes.begin(), changes.end(), changes.begin());
  return changes;
}

std::vector<Blocks> partsOf(llvm::Function& giant) {
  for (llvm::BasicBlock& block : llvm::make_early_inc_range(giant)) narrowWideSwitch(block);
  for (llvm::BasicBlock& block : llvm::make_early_inc_range(giant)) splitLongBlock(block);
  const Blocks order = blocksInOrder(giant);
  const std::vector<int> loops = loopsAcross(order);
  std::vector<Blocks> parts(1);
  std::size_t size = 0;
  for (const auto [index, block] : llvm::enumerate(order)) {
    // Loops made of `go to` can overlap without end.
    if (size >= kUsualPart + (loops[index] > 0 ? kLongestWholeLoop : 0) && !isFailedCheck(*block)) {
      parts.emplace_back();
      size = 0;
    }
    parts.back().push_back(block);
    size += weightOf(*block);
  }
  return parts;
}

}  // namespace

void divideGiantFunctions(llvm::Module& module) {
  for (llvm::Function* giant : giantsOf(module)) divideIntoParts(*giant, partsOf(*giant));
}

void exemptGiantFunctions(llvm::Module& module) {
  for (llvm::Function* giant : giantsOf(module)) {
    giant->removeFnAttr(llvm::Attribute::AlwaysInline);
    giant->addFnAttr(llvm::Attribute::NoInline);
    giant->addFnAttr(llvm::Attribute::OptimizeNone);
  }
}

bool hasExemptFunctions(const llvm::Module& module) {
  return llvm::any_of(module, [](const llvm::Function& function) { return function.hasOptNone(); });
}

}  // namespace elapse
