// A part is given the whole's arguments, its locals and a destination, and returns the next destination: the
// number of a part in the high half, and of one of its entries in the low.
#include "compiler/backend/function_parts.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/Local.h>
#include <llvm/Transforms/Utils/PromoteMemToReg.h>

namespace elapse {
namespace {

constexpr unsigned kPartShift = 32;
constexpr std::uint64_t kReturned = UINT64_MAX;

// The one block of memory, on the whole's stack, in which its locals last from part to part.
class SharedLocals {
 public:
  struct Home {
    std::uint64_t offset = 0;
    bool isCopied =
        false;  // Nothing takes its address, so a part can work on a copy, which goes in a register.
  };

  Home homeOf(const llvm::AllocaInst& local) {
    const auto [known, isNew] = homes_.try_emplace(&local);
    if (isNew) {
      alignment_ = std::max(alignment_, local.getAlign());
      known->second = {llvm::alignTo(bytes_, local.getAlign()), llvm::isAllocaPromotable(&local)};
      bytes_ = known->second.offset + *local.getAllocationSize(local.getDataLayout());
    }
    return known->second;
  }

  llvm::Value* allocate(llvm::IRBuilder<>& ir) const {
    llvm::AllocaInst* memory = ir.CreateAlloca(llvm::ArrayType::get(ir.getInt8Ty(), bytes_));
    memory->setAlignment(alignment_);
    return memory;
  }

 private:
  llvm::DenseMap<const llvm::AllocaInst*, Home> homes_;
  std::uint64_t bytes_ = 0;
  llvm::Align alignment_;
};

class Division {
 public:
  Division(llvm::Function& whole, const std::vector<Blocks>& parts)
      : whole_(whole), ir_(whole.getContext()), locals_(newBlock(whole)) {
    setLocalsAside();
    for (const Blocks& blocks : parts) addPart(blocks);
    destinationOf(parts.front().front());
  }

  void finish() {
    for (Part& part : parts_) replaceMergesFromOutside(part);
    for (Part& part : parts_) replaceWaysOut(part);
    for (Part& part : parts_) keepValuesCutOffFrom(part);
    // This sees all the uses of each local, before any part has moved them to its copy.
    for (const llvm::Instruction& local : *locals_) {
      if (&local != locals_->getTerminator()) shared_.homeOf(llvm::cast<llvm::AllocaInst>(local));
    }
    for (Part& part : parts_) bindArgumentsAndLocals(part);
    writeWhole();
  }

 private:
  struct Part {
    llvm::Function* function;
    Blocks blocks;
    llvm::SwitchInst* entries;
    llvm::PHINode* next;  // Its block is the one way on to other parts.
  };

  static llvm::BasicBlock* newBlock(llvm::Function& function) {
    return llvm::BasicBlock::Create(function.getContext(), "", &function);
  }

  llvm::AllocaInst* newLocal(llvm::Type* type) {
    return llvm::IRBuilder<>(locals_->getTerminator()).CreateAlloca(type);
  }

  void setLocalsAside() {
    llvm::Instruction* end = llvm::IRBuilder<>(locals_).CreateUnreachable();
    for (llvm::BasicBlock& block : llvm::drop_end(whole_)) {
      for (llvm::Instruction& instruction : llvm::make_early_inc_range(block)) {
        if (llvm::isa<llvm::AllocaInst>(instruction)) instruction.moveBefore(end);
      }
    }
    if (!whole_.getReturnType()->isVoidTy()) result_ = newLocal(whole_.getReturnType());
  }

  void addPart(const Blocks& blocks) {
    llvm::SmallVector<llvm::Type*> parameters(whole_.getFunctionType()->params());
    parameters.append({ir_.getPtrTy(), ir_.getInt32Ty()});
    llvm::Function* function = llvm::Function::Create(
        llvm::FunctionType::get(ir_.getInt64Ty(), parameters, false), llvm::GlobalValue::InternalLinkage,
        whole_.getName() + " part " + llvm::Twine(parts_.size() + 1), whole_.getParent());
    function->setUWTableKind(whole_.getUWTableKind());
    function->addFnAttr(llvm::Attribute::NoInline);
    llvm::BasicBlock* entry = newBlock(*function);
    for (llvm::BasicBlock* block : blocks) function->splice(function->end(), &whole_, block->getIterator());
    llvm::BasicBlock* nowhere = newBlock(*function);
    llvm::IRBuilder<>(nowhere).CreateUnreachable();
    ir_.SetInsertPoint(newBlock(*function));
    llvm::PHINode* next = ir_.CreatePHI(ir_.getInt64Ty(), 0);
    ir_.CreateRet(next);
    ir_.SetInsertPoint(entry);
    numbers_[function] = parts_.size();
    parts_.push_back(
        {function, blocks, ir_.CreateSwitch(function->getArg(parameters.size() - 1), nowhere), next});
  }

  std::uint64_t destinationOf(llvm::BasicBlock* block) {
    const auto [known, isNew] = destinations_.try_emplace(block);
    if (isNew) {
      const std::uint64_t number = numbers_[block->getParent()];
      llvm::SwitchInst& entries = *parts_[number].entries;
      known->second = number << kPartShift | entries.getNumCases();
      entries.addCase(ir_.getInt32(entries.getNumCases()), block);
    }
    return known->second;
  }

  void replaceMergesFromOutside(const Part& part) {
    const auto isOutside = [&](const llvm::BasicBlock* block) { return block->getParent() != part.function; };
    for (llvm::BasicBlock* block : part.blocks) {
      for (llvm::PHINode& merge : llvm::make_early_inc_range(block->phis())) {
        if (llvm::any_of(merge.blocks(), isOutside))
          llvm::DemotePHIToStack(&merge, locals_->getTerminator()->getIterator());
      }
    }
  }

  void replaceWaysOut(const Part& part) {
    llvm::DenseMap<llvm::BasicBlock*, llvm::BasicBlock*> exits;
    for (llvm::BasicBlock* block : part.blocks) {
      llvm::Instruction* last = block->getTerminator();
      for (unsigned index = 0; index < last->getNumSuccessors(); ++index) {
        llvm::BasicBlock* target = last->getSuccessor(index);
        if (target->getParent() == part.function) continue;
        llvm::BasicBlock*& exit = exits[target];
        if (exit == nullptr) {
          exit = newBlock(*part.function);
          llvm::IRBuilder<>(exit).CreateBr(part.next->getParent());
          part.next->addIncoming(ir_.getInt64(destinationOf(target)), exit);
        }
        last->setSuccessor(index, exit);
      }
      if (!llvm::isa<llvm::ReturnInst>(last)) continue;
      ir_.SetInsertPoint(last);
      if (result_ != nullptr) ir_.CreateStore(last->getOperand(0), result_);
      ir_.CreateBr(part.next->getParent());
      part.next->addIncoming(ir_.getInt64(kReturned), block);
      last->eraseFromParent();
    }
  }

  // A value goes by way of a local to each use that can now be reached without passing its definition.
  void keepValuesCutOffFrom(const Part& part) {
    const llvm::DominatorTree dominators(*part.function);
    llvm::DenseMap<std::pair<llvm::Value*, llvm::Instruction*>, llvm::Value*> reloads;
    for (llvm::BasicBlock* block : part.blocks) {
      for (llvm::Instruction& user : *block) {
        for (llvm::Use& use : user.operands()) {
          auto* value = llvm::dyn_cast<llvm::Instruction>(use.get());
          if (value == nullptr || value->getParent() == locals_) continue;
          const auto* merge = llvm::dyn_cast<llvm::PHINode>(&user);
          llvm::Instruction* point = merge != nullptr ? merge->getIncomingBlock(use)->getTerminator() : &user;
          if (value->getFunction() == part.function &&
              dominators.dominates(value->getParent(), point->getParent()))
            continue;
          llvm::Value*& reloaded = reloads[{value, point}];
          if (reloaded == nullptr) reloaded = reloadAt(*point, *value);
          use.set(reloaded);
        }
      }
    }
  }

  llvm::Value* reloadAt(llvm::Instruction& point, llvm::Instruction& value) {
    const auto* field = llvm::dyn_cast<llvm::GetElementPtrInst>(&value);
    ir_.SetInsertPoint(&point);
    if (field != nullptr && llvm::isa<llvm::Argument>(field->getPointerOperand()) &&
        field->hasAllConstantIndices())
      return ir_.Insert(field->clone());
    llvm::AllocaInst*& local = keptValues_[&value];
    if (local == nullptr) {
      local = newLocal(value.getType());
      llvm::IRBuilder<>(value.getParent(), *value.getInsertionPointAfterDef()).CreateStore(&value, local);
    }
    return ir_.CreateLoad(value.getType(), local);
  }

  llvm::Value* addressIn(llvm::Value* memory, const llvm::AllocaInst& local) {
    return ir_.CreateInBoundsPtrAdd(memory, ir_.getInt64(shared_.homeOf(local).offset));
  }

  // A copy is read as the part is entered, and written back as it is left if anything stores to it.
  void bindArgumentsAndLocals(const Part& part) {
    llvm::Value* memory = part.function->getArg(whole_.arg_size());
    llvm::MapVector<llvm::AllocaInst*, llvm::SmallVector<llvm::Use*>> uses;
    for (llvm::BasicBlock* block : part.blocks) {
      for (llvm::Instruction& user : *block) {
        for (llvm::Use& use : user.operands()) {
          if (const auto* argument = llvm::dyn_cast<llvm::Argument>(use.get()))
            use.set(part.function->getArg(argument->getArgNo()));
          if (auto* local = llvm::dyn_cast<llvm::AllocaInst>(use.get())) uses[local].push_back(&use);
        }
      }
    }
    for (const auto& [local, itsUses] : uses) {
      ir_.SetInsertPoint(part.entries);
      llvm::Value* home = addressIn(memory, *local);
      llvm::Value* place = home;
      if (shared_.homeOf(*local).isCopied) {
        llvm::Type* type = local->getAllocatedType();
        place = ir_.CreateAlloca(type);
        ir_.CreateStore(ir_.CreateLoad(type, home), place);
        ir_.SetInsertPoint(part.next->getParent()->getTerminator());
        if (llvm::any_of(itsUses,
                         [](const llvm::Use* use) { return llvm::isa<llvm::StoreInst>(use->getUser()); }))
          ir_.CreateStore(ir_.CreateLoad(type, place), home);
      }
      for (llvm::Use* use : itsUses) use->set(place);
    }
  }

  void writeWhole() {
    llvm::BasicBlock* entry = newBlock(whole_);
    llvm::BasicBlock* choice = newBlock(whole_);
    llvm::BasicBlock* returned = newBlock(whole_);
    ir_.SetInsertPoint(entry);
    llvm::SmallVector<llvm::Value*> arguments(llvm::make_pointer_range(whole_.args()));
    llvm::Value* memory = shared_.allocate(ir_);
    ir_.CreateBr(choice);

    ir_.SetInsertPoint(returned);
    ir_.CreateRet(result_ != nullptr ? ir_.CreateLoad(whole_.getReturnType(), addressIn(memory, *result_))
                                     : nullptr);
    locals_->eraseFromParent();

    ir_.SetInsertPoint(choice);
    llvm::PHINode* destination = ir_.CreatePHI(ir_.getInt64Ty(), parts_.size() + 1);
    destination->addIncoming(ir_.getInt64(0), entry);
    arguments.append({memory, ir_.CreateTrunc(destination, ir_.getInt32Ty())});
    llvm::SwitchInst* calls = ir_.CreateSwitch(ir_.CreateLShr(destination, kPartShift), returned);
    for (const Part& part : parts_) {
      ir_.SetInsertPoint(newBlock(whole_));
      calls->addCase(ir_.getInt64(numbers_[part.function]), ir_.GetInsertBlock());
      destination->addIncoming(ir_.CreateCall(part.function, arguments), ir_.GetInsertBlock());
      ir_.CreateBr(choice);
    }
  }

  llvm::Function& whole_;
  llvm::IRBuilder<> ir_;
  llvm::BasicBlock* locals_;  // Holds the allocas, until each part has its own.
  llvm::AllocaInst* result_ = nullptr;
  SharedLocals shared_;
  std::vector<Part> parts_;
  llvm::DenseMap<const llvm::Function*, std::uint64_t> numbers_;
  llvm::DenseMap<const llvm::BasicBlock*, std::uint64_t> destinations_;
  llvm::DenseMap<const llvm::Instruction*, llvm::AllocaInst*> keptValues_;
};

}  // namespace

void divideIntoParts(llvm::Function& whole, const std::vector<Blocks>& parts) {
  Division(whole, parts).finish();
}

}  // namespace elapse
