#include "compiler/lower/frames.h"

#include <llvm/IR/Dominators.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/Transforms/Utils/PromoteMemToReg.h>

#include "runtime/interface.h"

namespace elapse {
namespace {

using namespace llvm;

Value* fieldOf(IRBuilder<>& ir, Function& function, std::int64_t offset) {
  return ir.CreateInBoundsPtrAdd(function.getArg(0), ir.getInt64(offset));
}

// Turns the locals into values, so that only those that live across a wait need room. That takes time in
// proportion to locals times blocks, so a giant routine keeps them all in its frame. Gives the bytes now
// used.
std::int64_t placeLocals(Function& function, std::int64_t usedBytes) {
  constexpr std::size_t kMostWork = 2'000'000;
  SmallVector<AllocaInst*> locals;
  for (Instruction& instruction : function.getEntryBlock()) {
    auto* local = dyn_cast<AllocaInst>(&instruction);
    if (local != nullptr && isAllocaPromotable(local)) locals.push_back(local);
  }
  if (locals.size() * function.size() <= kMostWork) {
    DominatorTree dominators(function);
    PromoteMemToReg(locals, dominators);
    return usedBytes;
  }
  for (AllocaInst* local : locals) {
    IRBuilder<> ir(local);
    local->replaceAllUsesWith(fieldOf(ir, function, usedBytes));
    local->eraseFromParent();
    usedBytes += sizeof(std::int64_t);
  }
  return usedBytes;
}

// Unwinding is rare, and a few comparisons are easier for the processor to foresee than a jump through a
// table.
void weighStates(SwitchInst& resume) {
  constexpr std::uint32_t kUsual = 1000;
  constexpr unsigned kMostCompared = 6;
  if (resume.getNumCases() == 0) return;
  SmallVector<std::uint32_t> weights{kUsual};
  for (const auto& state : resume.cases())
    weights.push_back(state.getCaseValue()->getValue()[0] ? 1 : kUsual);
  resume.setMetadata(LLVMContext::MD_prof, MDBuilder(resume.getContext()).createBranchWeights(weights));
  if (resume.getNumCases() <= kMostCompared) resume.getFunction()->addFnAttr("no-jump-tables", "true");
}

// Each suspension becomes a return, and the entry a switch that leads back to just after it.
void addStates(Function& function, const std::vector<Suspension>& suspensions, MDNode* tag) {
  Instruction* begin = function.getEntryBlock().getTerminator();
  IRBuilder<> ir(begin);
  Value* stateField = fieldOf(ir, function, offsetof(ElFrame, state));
  LoadInst* state = ir.CreateLoad(ir.getInt32Ty(), stateField, "state");
  state->setMetadata(LLVMContext::MD_tbaa, tag);
  SwitchInst* resume = ir.CreateSwitch(state, begin->getSuccessor(0));
  begin->eraseFromParent();
  std::uint32_t number = 0;
  for (const Suspension& suspension : suspensions) {
    auto* marker = cast_or_null<BranchInst>(suspension);
    if (marker == nullptr) continue;
    number += 2;
    resume->addCase(ir.getInt32(number), marker->getSuccessor(0));
    resume->addCase(ir.getInt32(number | 1), marker->getSuccessor(1));
    ir.SetInsertPoint(marker);
    ir.CreateStore(ir.getInt32(number), stateField)->setMetadata(LLVMContext::MD_tbaa, tag);
    ir.CreateRet(ir.getFalse());
    marker->eraseFromParent();
  }
  weighStates(*resume);
}

// Before which a value must be at hand for this use.
Instruction* pointOf(const llvm::Use& use) {
  auto* user = cast<Instruction>(use.getUser());
  const auto* phi = dyn_cast<PHINode>(user);
  return phi != nullptr ? phi->getIncomingBlock(use)->getTerminator() : user;
}

bool isAddressInFrame(const Instruction& value, const Function& function) {
  const auto* address = dyn_cast<GetElementPtrInst>(&value);
  return address != nullptr && address->getPointerOperand() == function.getArg(0) &&
         address->hasAllConstantIndices();
}

struct CutOff {
  Instruction* value;
  SmallVector<llvm::Use*> uses;
};

// The uses that a resumed step can reach without passing the definition.
std::vector<CutOff> findCutOffUses(Function& function) {
  const DominatorTree dominators(function);
  std::vector<CutOff> found;
  for (BasicBlock& block : function) {
    for (Instruction& value : block) {
      SmallVector<llvm::Use*> uses;
      for (llvm::Use& use : value.uses()) {
        if (!dominators.dominates(&block, pointOf(use)->getParent())) uses.push_back(&use);
      }
      if (!uses.empty()) found.push_back({&value, std::move(uses)});
    }
  }
  return found;
}

void keepInSlot(const CutOff& cutOff, Function& function, std::int64_t offset, MDNode* tag) {
  Instruction* value = cutOff.value;
  IRBuilder<> ir(value->getParent(), *value->getInsertionPointAfterDef());
  ir.CreateStore(value, fieldOf(ir, function, offset))->setMetadata(LLVMContext::MD_tbaa, tag);
  // A phi that is reached twice from one block must be given the same value both times.
  SmallDenseMap<Instruction*, LoadInst*> loads;
  for (llvm::Use* use : cutOff.uses) {
    LoadInst*& loaded = loads[pointOf(*use)];
    if (loaded == nullptr) {
      ir.SetInsertPoint(pointOf(*use));
      loaded = ir.CreateLoad(value->getType(), fieldOf(ir, function, offset));
      loaded->setMetadata(LLVMContext::MD_tbaa, tag);
    }
    use->set(loaded);
  }
}

}  // namespace

std::int64_t makeResumable(llvm::Function& function, const std::vector<Suspension>& suspensions,
                           std::int64_t usedBytes, FrameTags tags) {
  usedBytes = placeLocals(function, usedBytes);
  addStates(function, suspensions, tags.state);
  for (const CutOff& cutOff : findCutOffUses(function)) {
    if (isAddressInFrame(*cutOff.value, function)) {
      cutOff.value->moveBefore(function.getEntryBlock().getTerminator());
      cutOff.value->dropLocation();
    } else {
      keepInSlot(cutOff, function, usedBytes, tags.slot);
      usedBytes += sizeof(std::int64_t);
    }
  }
  return usedBytes;
}

}  // namespace elapse
