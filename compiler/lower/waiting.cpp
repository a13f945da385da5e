// Routines that can wait, the start of a notice, and `wait until`.
//
// A frame holds its ElFrame; a word for each given value, which the outputs take over at the end; room for a
// callee's frame; and the values that live across a wait.
#include "compiler/lower/emitter.h"

namespace elapse {
namespace {

// A larger frame would cost every process its room, also those that never make the call.
constexpr std::int64_t kLargestEmbeddedFrame = 128;

std::int64_t offsetOfArgument(std::size_t index) {
  return static_cast<std::int64_t>(sizeof(ElFrame) + index * sizeof(std::int64_t));
}

}  // namespace

llvm::Function* starterOf(Unit& unit, const Class& notice) {
  llvm::Function* starter = unit.helper(fmt::format("start {}", static_cast<const void*>(&notice)),
                                        "start " + notice.name, unit.functionType({{}, {}, kBooleanType}),
                                        [&notice](Emitter& emitter) { emitter.emitStarter(notice); });
  starter->setCallingConv(kStepConvention);
  return starter;
}

void Emitter::emitFramedRoutine(const Routine& routine) {
  frame_ = ownCall_ = argument(0);
  mayGiveUpControl_ = true;
  speakFor(routine.title, routine.location, nullptr, routine.isHidden);
  calleeFrameOffset_ =
      offsetOfArgument(std::max(routine.given.size(), CallShape::of(routine).outputs().size()));
  // Loaded ahead of the switch on the state, these never need a second slot.
  Values given;
  {
    const llvm::IRBuilderBase::InsertPointGuard guard(ir_);
    ir_.SetInsertPoint(entry_->getTerminator());
    for (const auto [index, type] : llvm::enumerate(routine.given)) {
      given.push_back(load(unit_.valueType(type), frame_, offsetOfArgument(index), unit_.tags().frameSlot));
    }
  }
  beginLocals(routine, given);
  unwound_ = newBlock("unwound");
  execute(linked_.reach.bodyOf(routine));
  continueAt(returned_);
  const Values outputs = endLocals(routine, true);
  for (const auto [index, output] : llvm::enumerate(outputs)) {
    store(output, frame_, offsetOfArgument(index), unit_.tags().frameSlot);
  }
  ir_.CreateRet(ir_.getTrue());
  continueAt(unwound_);
  endLocals(routine, false);
  ir_.CreateRet(ir_.getTrue());
  finish();
  unit_.setFrameBytes(routine, makeResumable(function_, suspensions_, calleeFrameOffset_ + calleeFrameBytes_,
                                             {unit_.tags().int32, unit_.tags().frameSlot}));
}

// Returns whether the routine has ended.
Value* Emitter::enterFrame(const Routine& routine, Value* frame, Value* callerCall, const Values& given) {
  llvm::Function* step = unit_.routine(routine);
  store(callerCall, frame, offsetof(ElCall, caller), unit_.tags().call);
  store(step, frame, offsetof(ElFrame, step), unit_.tags().pointer);
  store(ir_.getInt32(0), frame, offsetof(ElFrame, state), unit_.tags().int32);
  for (const auto [index, value] : llvm::enumerate(given))
    store(value, frame, offsetOfArgument(index), unit_.tags().frameSlot);
  llvm::CallInst* hasEnded = ir_.CreateCall(step, {frame});
  hasEnded->setCallingConv(kStepConvention);
  hasEnded->addRetAttr(llvm::Attribute::ZExt);
  hasEnded->setTailCall(llvm::isa<llvm::ConstantPointerNull>(callerCall));
  return hasEnded;
}

Values Emitter::takeOutputs(const Routine& routine, Value* frame) {
  Values outputs;
  for (const Type type : CallShape::of(routine).outputs()) {
    outputs.push_back(
        load(unit_.valueType(type), frame, offsetOfArgument(outputs.size()), unit_.tags().frameSlot));
  }
  return outputs;
}

// A callee's size is known only if it was emitted before us, so no frame can come to contain itself.
Values Emitter::callFramed(const Routine& routine, const Values& given) {
  const std::optional<std::int64_t> known = unit_.frameBytes(routine);
  const bool isEmbedded = frame_ != nullptr && known && *known <= kLargestEmbeddedFrame;
  const auto bytes = [&]() -> Value* {
    if (known) return unit_.integer(*known);
    return ir_.CreateLoad(unit_.i64, unit_.frameBytesHolder(routine));
  };
  if (isEmbedded) calleeFrameBytes_ = std::max(calleeFrameBytes_, *known);
  Value* frame = isEmbedded ? offsetBy(frame_, calleeFrameOffset_)
                            : callRuntime(RuntimeFunction::el_block_new, {bytes()});
  const auto freeFrame = [&] {
    if (!isEmbedded) callRuntime(RuntimeFunction::el_block_free, {frame, bytes()});
  };
  // A wait returns at once if nothing else is due, and must not get through by that luck where it is
  // forbidden. The outermost routines are in no process, and may well move the clock by running the
  // simulation.
  const bool forbidsWaits = !mayGiveUpControl_ && caller_ != unit_.null();
  if (forbidsWaits) callRuntime(RuntimeFunction::el_forbid_waits, {unit_.integer(1)});
  Value* hasWaited = ir_.CreateNot(enterFrame(routine, frame, at(), given));
  if (forbidsWaits) callRuntime(RuntimeFunction::el_forbid_waits, {unit_.integer(-1)});
  giveUpControlIf(hasWaited, freeFrame);
  const Values outputs = takeOutputs(routine, frame);
  freeFrame();
  return outputs;
}

void Emitter::giveUpControlIf(Value* condition, llvm::function_ref<void()> beforeUnwinding) {
  if (!mayGiveUpControl_) {
    require(ir_.CreateNot(condition), RuntimeFunction::el_fail_because, {unit_.string(kElForbiddenWait)});
    return;
  }
  when(condition, [&] {
    Block* resumed = newBlock("resumed");
    Block* unwinding = newBlock("unwinding");
    suspensions_.emplace_back(ir_.CreateCondBr(ir_.getTrue(), resumed, unwinding));
    continueAt(unwinding);
    if (beforeUnwinding) beforeUnwinding();
    for (const Owned& temporary : temporaries_) release(temporary.value, temporary.type);
    leave(unwound_, 0);
    continueAt(resumed);
  });
}

void Emitter::emitStarter(const Class& notice) {
  const Routine& routine = *notice.routine;
  speakFor(routine.title, routine.location, unit_.null(), routine.module->isStandardLibrary);
  Value* slot = argument(0);
  Values given;
  for (const auto [attribute, type] : llvm::zip_equal(notice.arguments, routine.given)) {
    Value* value = retain(load(attributeCell(*attribute, slot)), attribute->type);
    given.push_back(convert(value, attribute->type, type, attribute->name));
  }
  const bool isProcess = notice.classKind == ClassKind::Process;
  if (!isProcess && !notice.savesNotice) {
    ir_.CreateCall(destroyerOf(unit_, notice),
                   {at(), load(unit_.i64, slot, offsetof(ElNotice, self), unit_.tags().word)});
  }
  Value* frame = isProcess ? offsetBy(slot, linked_.layout.endOf(notice)) : nullptr;
  const auto start = [&](const Routine& version, const Values& arguments) {
    return Values{startRoot(version, frame, arguments)};
  };
  if (!routine.takesObject) return returnOutputs(start(routine, given));
  require(
      isLive(given.front()), RuntimeFunction::el_fail_because,
      {unit_.string(fmt::format("`{}` is due to start, but its object has been destroyed", routine.title))});
  returnOutputs(
      switchOnVersions(routine, dispatchClass(routine, routine.given.front()), given, {kBooleanType}, start));
}

// `frame` is null for an event.
Value* Emitter::startRoot(const Routine& routine, Value* frame, const Values& given) {
  if (frame != nullptr && linked_.calls.canWait(routine))
    return enterFrame(routine, frame, unit_.null(), given);
  const llvm::SaveAndRestore outermost(hasOwnCall_, routine.isHidden || !routine.hasBody);
  releaseAll(callRoutine(routine, given), CallShape::of(routine).outputs());
  return ir_.getTrue();
}

void Emitter::waitUntil(const Node& node) {
  if (unit_.isOpen()) return failBecause("no simulation can run while the program is being compiled");
  Block* retest = newBlock("retest");
  Block* met = newBlock("met");
  Block* unmet = newBlock("unmet");
  continueAt(retest);
  callRuntime(RuntimeFunction::el_condition_begin);
  const bool haveCrossings = linked_.conditions.haveCrossings();
  if (haveCrossings) callRuntime(RuntimeFunction::el_crossings_begin);
  const auto endTest = [&](Block* outcome) {
    continueAt(outcome);
    if (!haveCrossings) return;
    when(callRuntime(RuntimeFunction::el_crossings_end, {ir_.getInt1(outcome == met)}), [&] {
      giveUpControlIf(ir_.getTrue());
      jumpTo(retest);
    });
  };
  {
    const llvm::SaveAndRestore tracking(isTracking_, true);
    const llvm::SaveAndRestore keepingControl(mayGiveUpControl_, false);
    test(node.operands.front(), met, unmet, Polarity::ToTrue);
  }
  endTest(unmet);
  Value* description = evaluate(node.operands.back());
  Value* sleeps = callRuntime(RuntimeFunction::el_condition_sleep, {description});
  release(description, kTextType);
  giveUpControlIf(sleeps);
  ir_.CreateBr(retest);
  endTest(met);
  callRuntime(RuntimeFunction::el_condition_met);
}

Value* Emitter::watchesOf(const Variable& variable, Value* object) {
  if (object != nullptr) return offsetBy(object, linked_.layout.watchOffsetOf(variable));
  return unit_.global(variable, Role::Watches, unit_.ptr);
}

Interest Emitter::interestIn(const Cell& cell) const {
  if (cell.variable != nullptr) return linked_.conditions.interestIn(*cell.variable);
  return linked_.conditions.interestInElements(cell.type.withRank(cell.type.rank + 1));
}

void Emitter::watch(const Cell& cell) {
  if (interestIn(cell) == Interest::None) return;
  if (cell.variable != nullptr) {
    callRuntime(RuntimeFunction::el_watch, {watchesOf(*cell.variable, cell.holder)});
  } else {
    callRuntime(RuntimeFunction::el_watch_element, {cell.holder, cell.offset});
  }
}

// The truth of `time.v <relation> deadline` can change at the deadline, and at the next time after it.
void Emitter::watchClock(Op relation, Value* deadline, Polarity polarity) {
  const bool holdsBefore = relation == Op::Less || relation == Op::LessOrEqual || relation == Op::NotEqual;
  const bool holdsAt = relation == Op::Equal || relation == Op::LessOrEqual || relation == Op::GreaterOrEqual;
  const bool holdsAfter =
      relation == Op::Greater || relation == Op::GreaterOrEqual || relation == Op::NotEqual;
  const auto matters = [polarity](bool from, bool to) {
    return from != to && (polarity == Polarity::Either || to == (polarity == Polarity::ToTrue));
  };
  if (matters(holdsBefore, holdsAt)) callRuntime(RuntimeFunction::el_watch_time, {deadline});
  if (!matters(holdsAt, holdsAfter)) return;
  // Adding zero turns -0 into 0, after which the next double is one step along in the bits.
  Value* bits = ir_.CreateBitCast(ir_.CreateFAdd(deadline, unit_.zero(kDoubleType)), unit_.i64);
  Value* next =
      ir_.CreateAdd(bits, ir_.CreateSelect(ir_.CreateIsNeg(bits), unit_.integer(-1), unit_.integer(1)));
  when(ir_.CreateFCmpORD(deadline, deadline),
       [&] { callRuntime(RuntimeFunction::el_watch_time, {ir_.CreateBitCast(next, unit_.f64)}); });
}

// Returns the left side, or the right one if the two count as equal. Rounding is allowed for only where that
// helps the whole condition to hold.
Value* Emitter::watchCrossing(Op relation, Value* left, Value* right, Polarity polarity) {
  if (!isTracking_ || !linked_.conditions.haveCrossings()) return left;
  const bool holdsIfEqual =
      relation == Op::Equal || relation == Op::LessOrEqual || relation == Op::GreaterOrEqual;
  const bool allowsRounding = polarity == (holdsIfEqual ? Polarity::ToTrue : Polarity::ToFalse);
  Value* areEqual = callRuntime(RuntimeFunction::el_count_as_equal,
                                {left, right, ir_.getInt1(relation == Op::Equal || relation == Op::NotEqual),
                                 ir_.getInt1(allowsRounding)});
  return ir_.CreateSelect(areEqual, right, left);
}

void Emitter::wake(const Cell& cell, Value* old, Value* value) {
  const auto wakeWatchers = [&](Value* watches) {
    Value* wakes = ir_.CreateIsNotNull(load(unit_.ptr, watches, 0, unit_.tags().pointer));
    if (interestIn(cell) == Interest::Changes) {
      const auto bitsOf = [this](Value* held) {
        return held->getType()->isDoubleTy() ? ir_.CreateBitCast(held, unit_.i64) : held;
      };
      Value* oldBits = bitsOf(old);
      wakes = ir_.CreateAnd(wakes, ir_.CreateICmpNE(oldBits, bitsOf(value)));
    }
    when(wakes, [&] {
      if (cell.type.isWhole() && interestIn(cell) == Interest::Changes) {
        callRuntime(RuntimeFunction::el_changed_to, {watches, value});
      } else {
        callRuntime(RuntimeFunction::el_changed, {watches});
      }
    });
  };
  if (cell.variable != nullptr) return wakeWatchers(watchesOf(*cell.variable, cell.holder));
  Value* table = load(unit_.ptr, cell.holder, offsetof(ElArray, watches), unit_.tags().pointer);
  when(ir_.CreateIsNotNull(table),
       [&] { wakeWatchers(ir_.CreateInBoundsGEP(unit_.ptr, table, cell.offset)); });
}

}  // namespace elapse
