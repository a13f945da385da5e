#include "compiler/backend/giant_functions.h"

#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/CodeExtractor.h>

namespace elapse {
namespace {

constexpr std::size_t kGiantInstructions = 25'000;
// Each move takes time in proportion to the whole giant, so a larger one has fewer.
constexpr std::size_t kMostLoopsMoved = 200;
constexpr std::size_t kInstructionsVisited = 20'000'000;

using Blocks = std::vector<llvm::BasicBlock*>;

// A loop's code also holds the failed checks that it alone leads to.
Blocks blocksOf(const llvm::Loop& loop) {
  Blocks blocks(loop.block_begin(), loop.block_end());
  llvm::SmallVector<llvm::BasicBlock*> exits;
  loop.getUniqueExitBlocks(exits);
  for (llvm::BasicBlock* exit : exits) {
    if (exit->getUniquePredecessor() != nullptr && llvm::isa<llvm::UnreachableInst>(exit->getTerminator())) {
      blocks.push_back(exit);
    }
  }
  return blocks;
}

void gatherLoops(const std::vector<llvm::Loop*>& loops, std::vector<Blocks>& gathered) {
  for (const llvm::Loop* loop : loops) {
    std::size_t size = 0;
    for (const llvm::BasicBlock* block : loop->blocks()) size += block->size();
    if (size >= kGiantInstructions) {
      gatherLoops(loop->getSubLoops(), gathered);
    } else {
      gathered.push_back(blocksOf(*loop));
    }
  }
}

void tame(llvm::Function& giant) {
  std::vector<Blocks> loops;
  gatherLoops(llvm::LoopInfo(llvm::DominatorTree(giant)).getTopLevelLoops(), loops);
  std::ranges::sort(loops, std::greater(), &Blocks::size);
  loops.resize(std::min({loops.size(), kMostLoopsMoved, kInstructionsVisited / giant.getInstructionCount()}));
  const llvm::CodeExtractorAnalysisCache analysis(giant);
  for (const Blocks& blocks : loops) {
    if (llvm::Function* moved = llvm::CodeExtractor(blocks).extractCodeRegion(analysis)) {
      moved->removeFnAttr(llvm::Attribute::AlwaysInline);
      moved->addFnAttr(llvm::Attribute::NoInline);
    }
  }
  giant.removeFnAttr(llvm::Attribute::AlwaysInline);
  giant.addFnAttr(llvm::Attribute::NoInline);
  giant.addFnAttr(llvm::Attribute::OptimizeNone);
}

}  // namespace

void tameGiantFunctions(llvm::Module& module) {
  std::vector<llvm::Function*> giants;
  for (llvm::Function& function : module) {
    if (function.getInstructionCount() >= kGiantInstructions) giants.push_back(&function);
  }
  for (llvm::Function* giant : giants) tame(*giant);
}

bool hasGiantFunctions(const llvm::Module& module) {
  return llvm::any_of(module, [](const llvm::Function& function) { return function.hasOptNone(); });
}

}  // namespace elapse
