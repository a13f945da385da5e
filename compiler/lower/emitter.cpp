// What every family of constructs builds on: blocks, memory, the call chain, failures and ownership.
#include "compiler/lower/emitter.h"

#include <llvm/IR/MDBuilder.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

#include "compiler/link/runtime_catalog.h"
#include "compiler/lower/inspection.h"

namespace elapse {
namespace {

// These reach elements or attributes as C types, which our alias tags would hide if they were inlined.
bool mustStayACall(RuntimeFunction function) {
  using enum RuntimeFunction;
  return function == el_array_new || function == el_array_release || function == el_rank_insert ||
         function == el_rank_remove || function == el_histogram_count || function == el_histogram_hold ||
         function == el_histogram_reset;
}

}  // namespace

void markBooleans(llvm::Function& function) {
  if (function.getReturnType()->isIntegerTy(1)) function.addRetAttr(llvm::Attribute::ZExt);
  for (llvm::Argument& parameter : function.args()) {
    if (parameter.getType()->isIntegerTy(1)) parameter.addAttr(llvm::Attribute::ZExt);
  }
}

Emitter::Emitter(Unit& unit, llvm::Function& function)
    : unit_(unit),
      linked_(unit.linked),
      function_(function),
      ir_(unit.context),
      entry_(Block::Create(unit.context, "entry", &function)),
      caller_(unit.null()) {
  ir_.SetInsertPoint(entry_);
  continueAt(newBlock("start"));
}

void Emitter::finish() {
  for (Block& block : function_) {
    if (block.getTerminator() == nullptr) llvm::IRBuilder<>(&block).CreateUnreachable();
  }
  llvm::EliminateUnreachableBlocks(function_);
}

Block* Emitter::newBlock(const char* name) { return Block::Create(unit_.context, name, &function_); }

void Emitter::continueAt(Block* block) {
  if (ir_.GetInsertBlock()->getTerminator() == nullptr) ir_.CreateBr(block);
  block->moveAfter(ir_.GetInsertBlock());
  ir_.SetInsertPoint(block);
}

// Whatever follows is emitted as usual, and removed at the end.
void Emitter::jumpTo(Block* block) {
  ir_.CreateBr(block);
  continueAt(newBlock("dead"));
}

void Emitter::branch(Value* condition, llvm::function_ref<void()> action, llvm::MDNode* weights) {
  Block* then = newBlock("then");
  Block* after = newBlock("after");
  ir_.CreateCondBr(condition, then, after, weights);
  continueAt(then);
  action();
  continueAt(after);
}

void Emitter::when(Value* condition, llvm::function_ref<void()> action) {
  branch(condition, action, nullptr);
}

void Emitter::whenRarely(Value* condition, llvm::function_ref<void()> action) {
  branch(condition, action, llvm::MDBuilder(unit_.context).createUnlikelyBranchWeights());
}

Value* Emitter::choose(Value* condition, llvm::function_ref<Value*()> compute, Value* otherwise) {
  Block* skipped = ir_.GetInsertBlock();
  Block* taken = nullptr;
  Value* computed = nullptr;
  when(condition, [&] {
    computed = compute();
    taken = ir_.GetInsertBlock();
  });
  llvm::PHINode* chosen = ir_.CreatePHI(otherwise->getType(), 2);
  chosen->addIncoming(computed, taken);
  chosen->addIncoming(otherwise, skipped);
  return chosen;
}

Emitter::Merge::Merge(Emitter& emitter, const std::vector<Type>& types)
    : emitter_(emitter), block_(emitter.newBlock("merge")) {
  for (const Type type : types)
    joined_.push_back(llvm::PHINode::Create(emitter.unit_.valueType(type), 2, "", block_));
}

void Emitter::Merge::add(const Values& values) {
  for (const auto [joined, value] : llvm::zip_equal(joined_, values)) {
    llvm::cast<llvm::PHINode>(joined)->addIncoming(value, emitter_.ir_.GetInsertBlock());
  }
  emitter_.ir_.CreateBr(block_);
}

Values Emitter::Merge::finish() {
  emitter_.continueAt(block_);
  return joined_;
}

llvm::AllocaInst* Emitter::newSlot(llvm::Type* type, const llvm::Twine& name) {
  return llvm::IRBuilder<>(entry_->getTerminator()).CreateAlloca(type, nullptr, name);
}

Value* Emitter::offsetBy(Value* address, std::int64_t bytes) {
  return bytes == 0 ? address : ir_.CreateInBoundsPtrAdd(address, unit_.integer(bytes));
}

Value* Emitter::load(llvm::Type* type, Value* address, std::int64_t offset, llvm::MDNode* tag) {
  llvm::LoadInst* loaded = ir_.CreateLoad(type, offsetBy(address, offset));
  loaded->setMetadata(llvm::LLVMContext::MD_tbaa, tag);
  return loaded;
}

void Emitter::store(Value* value, Value* address, std::int64_t offset, llvm::MDNode* tag) {
  ir_.CreateStore(value, offsetBy(address, offset))->setMetadata(llvm::LLVMContext::MD_tbaa, tag);
}

// Changes how a value is held, and never what it means.
Value* Emitter::coerce(Value* value, llvm::Type* type) {
  llvm::Type* from = value->getType();
  if (from == type) return value;
  if (type->isPointerTy()) return ir_.CreateIntToPtr(value, type);
  if (from->isPointerTy()) return coerce(ir_.CreatePtrToInt(value, unit_.i64), type);
  if (type->isFloatingPointTy()) {
    return from->isFloatingPointTy() ? ir_.CreateFPCast(value, type)
                                     : ir_.CreateSIToFP(coerce(value, unit_.i64), type);
  }
  if (from->isFloatingPointTy())
    return ir_.CreateIntrinsic(llvm::Intrinsic::fptosi_sat, {type, from}, {value});
  return type == unit_.i1 ? ir_.CreateIsNotNull(value) : ir_.CreateIntCast(value, type, from != unit_.i1);
}

Value* Emitter::clock() {
  return load(unit_.f64, unit_.shared(), offsetof(ElShared, time), unit_.tags().real);
}

void Emitter::speakFor(std::string title, Location location, Value* caller, bool isHidden) {
  title_ = std::move(title);
  where_ = location;
  caller_ = caller;
  isHidden_ = isHidden;
  heading_ = location;
  hasOwnCall_ = true;
}

Value* Emitter::site() {
  // A library's expansion may have put the modeller's own statements into a routine of its making.
  const Location use = usersLocation(heading_);
  const Location user = usersLocation(where_);
  const bool isUsers = heading_.via != nullptr &&
                       (where_.via == nullptr || user.line != use.line || user.column != use.column);
  llvm::Constant* plain = unit_.site(where_, title_, isHidden_ && !isUsers);
  return unit_.inspection != nullptr ? unit_.inspection->extend(plain, scope_, kElWithinLine) : plain;
}

Value* Emitter::caller() {
  return frame_ != nullptr ? load(unit_.ptr, frame_, offsetof(ElCall, caller), unit_.tags().call) : caller_;
}

// The ElCall to hand to a callee. A routine that calls nothing never makes one.
Value* Emitter::at() {
  if (!hasOwnCall_) return caller_;
  if (ownCall_ == nullptr) {
    ownCall_ = newSlot(llvm::ArrayType::get(unit_.ptr, sizeof(ElCall) / sizeof(void*)), "call");
    const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
    ir_.SetInsertPoint(entry_->getTerminator());
    store(caller_, ownCall_, offsetof(ElCall, caller), unit_.tags().call);
  }
  store(site(), ownCall_, offsetof(ElCall, site), unit_.tags().call);
  return ownCall_;
}

Value* Emitter::callRuntime(RuntimeFunction function, llvm::ArrayRef<Value*> arguments) {
  llvm::Function* callee = unit_.runtime(function);
  Values passed;
  // A frame begins with its ElCall.
  if (arguments.size() < callee->arg_size()) passed.push_back(at());
  for (Value* argument : arguments)
    passed.push_back(coerce(argument, callee->getArg(passed.size())->getType()));
  llvm::CallInst* call = ir_.CreateCall(callee, passed);
  if (mustStayACall(function)) call->setIsNoInline();
  return call;
}

// Goes through a function that builds the ElCall, so that the usual path pays nothing for it.
void Emitter::callCold(RuntimeFunction function, llvm::ArrayRef<Value*> arguments) {
  // The debugger finds the locals beside the routine's own ElCall.
  if (scope_ != nullptr) {
    callRuntime(function, arguments);
    return;
  }
  llvm::Function* callee = unit_.runtime(function);
  llvm::SmallVector<llvm::Type*> parameters{unit_.ptr};
  llvm::append_range(parameters, callee->getFunctionType()->params());
  const std::string name = callee->getName().str() + " at";
  llvm::Function* relay = unit_.helper(
      name, name, llvm::FunctionType::get(unit_.voidType, parameters, false), [callee](Emitter& body) {
        Value* call = body.newSlot(llvm::ArrayType::get(body.unit_.ptr, 2));
        body.store(body.argument(0), call, offsetof(ElCall, site), nullptr);
        body.store(body.argument(1), call, offsetof(ElCall, caller), nullptr);
        Values passed = body.argumentsFrom(1);
        passed.front() =
            body.ir_.CreateSelect(body.ir_.CreateIsNull(body.argument(0)), body.argument(1), call);
        body.ir_.CreateCall(callee, passed);
        body.ir_.CreateRetVoid();
      });
  relay->addFnAttr(llvm::Attribute::Cold);
  relay->addFnAttr(llvm::Attribute::NoInline);
  if (callee->doesNotReturn()) {
    relay->setDoesNotReturn();
  } else {
    // A poll that returns has changed nothing that the model can see, so a loop may keep values in registers.
    relay->setMemoryEffects(llvm::MemoryEffects::readOnly() | llvm::MemoryEffects::inaccessibleMemOnly());
  }
  Values passed{hasOwnCall_ ? site() : unit_.null(), caller()};
  for (Value* argument : arguments) passed.push_back(coerce(argument, parameters[passed.size()]));
  ir_.CreateCall(relay, passed);
}

void Emitter::fail(RuntimeFunction function, llvm::ArrayRef<Value*> arguments) {
  callCold(function, arguments);
  ir_.CreateUnreachable();
  continueAt(newBlock("dead"));
}

void Emitter::failBecause(const std::string& cause) {
  fail(RuntimeFunction::el_fail_because, {unit_.string(cause)});
}

void Emitter::require(Value* condition, RuntimeFunction failure, llvm::ArrayRef<Value*> arguments) {
  if (condition == ir_.getTrue()) return;
  Block* failed = newBlock("failed");
  Block* passed = newBlock("passed");
  ir_.CreateCondBr(condition, passed, failed);
  passed->moveAfter(ir_.GetInsertBlock());
  ir_.SetInsertPoint(failed);
  callCold(failure, arguments);
  ir_.CreateUnreachable();
  ir_.SetInsertPoint(passed);
}

Value* Emitter::retain(Value* value, Type type) {
  if (type.isCounted() && !llvm::isa<llvm::Constant>(value)) {
    callRuntime(type.is(Mode::Text) ? RuntimeFunction::el_text_retain : RuntimeFunction::el_closure_retain,
                {value});
  }
  return value;
}

void Emitter::release(Value* value, Type type) {
  if (!type.isCounted() || llvm::isa<llvm::Constant>(value)) return;
  callRuntime(type.is(Mode::Text) ? RuntimeFunction::el_text_release : RuntimeFunction::el_closure_release,
              {value});
}

void Emitter::releaseAll(const Values& values, const std::vector<Type>& types) {
  for (const auto [value, type] : llvm::zip_equal(values, types)) release(value, type);
}

Values Emitter::zeros(const std::vector<Type>& types) const {
  Values values;
  for (const Type type : types) values.push_back(unit_.zero(type));
  return values;
}

}  // namespace elapse
