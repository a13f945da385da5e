// A routine's body: its locals, its jumps, and the parts that must run on every way out.
#include "compiler/link/named_data.h"
#include "compiler/lower/emitter.h"

namespace elapse {

void Emitter::emitRoutine(const Routine& routine, bool isTracking) {
  isTracking_ = isTracking;
  if (routine.isForeign) return emitForeign(routine);
  if (!isTracking && linked_.calls.canWait(routine)) return emitFramedRoutine(routine);
  // The library may have put the modeller's statements into a routine of its making, as for a graph's event.
  const bool holdsModellersCode =
      routine.location.via != nullptr && firstModellersStatement(routine) != nullptr;
  if (routine.isHidden && !holdsModellersCode) {
    speakForCaller();
  } else {
    speakFor(routine.title, routine.location, argument(0), routine.isHidden);
  }
  beginLocals(routine, argumentsFrom(1));
  execute(linked_.reach.bodyOf(routine));
  continueAt(returned_);
  returnOutputs(endLocals(routine, true));
}

void Emitter::beginLocals(const Routine& routine, const Values& given) {
  const std::vector<Value*> homes = openScope(routine);
  for (const auto& local : routine.locals) {
    const std::size_t index = locals_.size();
    locals_.push_back(homes[index] != nullptr ? homes[index]
                                              : newSlot(unit_.valueType(local->type), local->name));
    ir_.CreateStore(index < given.size() ? given[index] : unit_.zero(local->type), locals_.back());
  }
  if (routine.result != kNoType) {
    result_ = newSlot(unit_.valueType(routine.result), "result");
    ir_.CreateStore(unit_.zero(routine.result), result_);
  }
  returned_ = newBlock("returned");
  findLabels(linked_.reach.bodyOf(routine), 0);
  if (linked_.calls.canExhaustStack(routine)) pollStack();
}

Values Emitter::endLocals(const Routine& routine, bool keepsOutputs) {
  probeReturn();
  Values outputs;
  if (keepsOutputs && result_ != nullptr)
    outputs.push_back(ir_.CreateLoad(unit_.valueType(routine.result), result_));
  for (std::size_t index = 0; index < locals_.size(); ++index) {
    const Type type = routine.locals[index]->type;
    const bool isOutput = keepsOutputs && index >= routine.given.size() &&
                          index < routine.given.size() + routine.yielding.size();
    if (!isOutput && !type.isCounted()) continue;
    Value* value = ir_.CreateLoad(unit_.valueType(type), locals_[index]);
    if (isOutput) {
      outputs.push_back(value);
    } else {
      release(value, type);
    }
  }
  return outputs;
}

void Emitter::execute(const Node& node) { release(evaluate(node), node.type); }

void Emitter::findLabels(const Node& node, std::size_t depth) {
  if (node.op == Op::Label) labels_[node.integer] = {newBlock("label"), depth};
  for (const Node& operand : node.operands) {
    const bool isProtected = node.op == Op::Protect && &operand == &node.operands.front();
    findLabels(operand, isProtected ? depth + 1 : depth);
  }
}

// Goes to `target` by way of the last part of each protection deeper than `depth`.
void Emitter::leave(Block* target, std::size_t depth) {
  if (protections_.size() <= depth) return jumpTo(target);
  Protection& innermost = protections_.back();
  auto exit =
      llvm::find_if(innermost.exits, [&](const Protection::Exit& known) { return known.target == target; });
  if (exit == innermost.exits.end()) exit = innermost.exits.insert(exit, {target, depth});
  ir_.CreateStore(unit_.integer(exit - innermost.exits.begin()), innermost.exitNumber);
  jumpTo(innermost.lastPart);
}

// The last part is emitted once, and ends by going where control was bound.
void Emitter::protect(const Node& node) {
  Block* after = newBlock("protected");
  protections_.push_back({newBlock("finally"), newSlot(unit_.i64, "exit"), {}});
  execute(node.operands.front());
  leave(after, protections_.size() - 1);
  const Protection protection = std::move(protections_.back());
  protections_.pop_back();

  continueAt(protection.lastPart);
  {
    const llvm::SaveAndRestore keepingControl(mayGiveUpControl_, false);
    execute(node.operands.back());
  }
  llvm::SwitchInst* onwards = ir_.CreateSwitch(ir_.CreateLoad(unit_.i64, protection.exitNumber), after);
  for (const auto [number, exit] : llvm::enumerate(protection.exits)) {
    if (exit.target == after) continue;
    Block* resumed = newBlock("onwards");
    onwards->addCase(ir_.getInt64(number), resumed);
    continueAt(resumed);
    leave(exit.target, exit.depth);
    ir_.CreateUnreachable();
  }
  continueAt(after);
}

Value* Emitter::stackLimit() {
  auto* limit = llvm::cast<llvm::LoadInst>(
      load(unit_.i64, unit_.shared(), offsetof(ElShared, stackLimit), unit_.tags().word));
  limit->setVolatile(true);
  return limit;
}

void Emitter::pollStack() {
  // Endless recursion must run out of stack at every level of optimisation.
  function_.addFnAttr("disable-tail-calls", "true");
  Value* depth = coerce(newSlot(unit_.i8, "depth"), unit_.i64);
  whenRarely(ir_.CreateICmpULT(depth, stackLimit()), [this] { callCold(RuntimeFunction::el_poll, {}); });
}

// A loop takes no stack, so it need only see whether the limit has been raised above every address.
void Emitter::pollInterruption() {
  whenRarely(ir_.CreateIsNeg(stackLimit()), [this] { callCold(RuntimeFunction::el_poll, {}); });
}

}  // namespace elapse
