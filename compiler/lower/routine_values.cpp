// Making and calling routine values. A call is a switch over the routines that fit it.
#include "compiler/lower/emitter.h"

namespace elapse {
namespace {

std::int64_t offsetOfBound(std::size_t index) {
  return static_cast<std::int64_t>(sizeof(ElClosure) + index * sizeof(std::int64_t));
}

llvm::ArrayRef<Type> boundTypesOf(const RoutineValue& value) {
  return llvm::ArrayRef(value.routine->given).take_front(value.boundCount);
}

std::string describe(const CallShape& shape) {
  const auto list = [](const std::vector<Type>& types) {
    std::string joined;
    for (const Type type : types) joined += (joined.empty() ? "" : ", ") + spell(type);
    return joined;
  };
  std::string description = shape.given.empty() ? "gives it nothing" : "gives it (" + list(shape.given) + ")";
  if (!shape.yielding.empty()) description += " and has it yield (" + list(shape.yielding) + ")";
  if (shape.result != kNoType) description += " and expects a result of mode " + spell(shape.result);
  return description;
}

}  // namespace

llvm::Function* valueCallerOf(Unit& unit, const CallShape& shape, bool isTracking) {
  return unit.helper(fmt::format("call value {} {}", shape.key(), isTracking), "call value",
                     unit.functionType(shape, unit.ptr),
                     [shape, isTracking](Emitter& emitter) { emitter.emitValueCaller(shape, isTracking); });
}

Value* Emitter::bind(const Node& node) {
  const RoutineValue& value = linked_.reach.valueMadeBy(node);
  if (value.boundCount == 0 && !value.isDispatched) return unit_.unboundValue(value);
  const Values bound = evaluateAll(node.operands);
  const std::int64_t bytes = offsetOfBound(bound.size());
  Value* closure = callRuntime(RuntimeFunction::el_block_new, {unit_.integer(bytes)});
  store(unit_.integer(1), closure, offsetof(ElClosure, holders), nullptr);
  store(ir_.getInt32(value.number), closure, offsetof(ElClosure, routine), nullptr);
  store(ir_.getInt32(bytes), closure, offsetof(ElClosure, bytes), nullptr);
  const bool holdsCounted = llvm::any_of(boundTypesOf(value), [](Type type) { return type.isCounted(); });
  store(holdsCounted ? dropperOf(value) : unit_.null(), closure, offsetof(ElClosure, drop), nullptr);
  for (const auto [index, argument] : llvm::enumerate(bound)) {
    Value* converted = convert(argument, node.operands[index].type, value.routine->given[index], node.text);
    store(converted, closure, offsetOfBound(index), nullptr);
  }
  return closure;
}

llvm::Function* Emitter::dropperOf(const RoutineValue& value) {
  return unit_.helper(
      fmt::format("drop {}", value.number), "drop " + value.routine->title, unit_.functionType({}),
      [value](Emitter& body) {
        for (const auto [index, type] : llvm::enumerate(boundTypesOf(value))) {
          if (!type.isCounted()) continue;
          body.release(body.load(body.unit_.ptr, body.argument(0), offsetOfBound(index), nullptr), type);
        }
        body.ir_.CreateRetVoid();
      });
}

Values Emitter::callValue(const CallShape& shape, Value* closure, const Values& given) {
  if (mayGiveUpControl_ && mayWaitIn(shape)) return switchOnValues(shape, closure, given);
  if (!unit_.isOpen()) return callFunction(valueCallerOf(unit_, shape, isTracking_), closure, given);
  Value* valueCaller = ir_.CreateLoad(unit_.ptr, unit_.valueCallerSlot(shape));
  return callFunction({unit_.functionType(shape, unit_.ptr), valueCaller}, closure, given);
}

bool Emitter::mayWaitIn(const CallShape& shape) const {
  return llvm::any_of(linked_.reach.valueCallees(shape),
                      [this](const Routine* callee) { return linked_.calls.canWait(*callee); });
}

void Emitter::emitValueCaller(const CallShape& shape, bool isTracking) {
  speakForCaller();
  isTracking_ = isTracking;
  returnOutputs(switchOnValues(shape, argument(1), argumentsFrom(2)));
}

Values Emitter::switchOnValues(const CallShape& shape, Value* closure, const Values& given) {
  require(ir_.CreateIsNotNull(closure), RuntimeFunction::el_fail_because,
          {unit_.string("the subprogram variable that is called holds no routine")});
  Block* misfit = newBlock("misfit");
  llvm::SwitchInst* choice =
      ir_.CreateSwitch(load(unit_.i32, closure, offsetof(ElClosure, routine), nullptr), misfit);
  Merge merge(*this, shape.outputs());
  continueAt(misfit);
  failBecause("the routine in this subprogram variable does not fit the call, which " + describe(shape));
  merge.add(zeros(shape.outputs()));
  for (const RoutineValue& value : linked_.reach.valuesFitting(shape)) {
    Block* block = newBlock("value");
    choice->addCase(ir_.getInt32(value.number), block);
    continueAt(block);
    merge.add(callBound(value, shape, closure, given));
  }
  return merge.finish();
}

Values Emitter::callBound(const RoutineValue& value, const CallShape& shape, Value* closure,
                          const Values& given) {
  const Routine& routine = *value.routine;
  Values arguments;
  for (const auto [index, type] : llvm::enumerate(boundTypesOf(value))) {
    arguments.push_back(retain(load(unit_.valueType(type), closure, offsetOfBound(index), nullptr), type));
  }
  release(closure, kSubprogramType);
  const std::vector<Type> unbound = llvm::ArrayRef(routine.given).drop_front(value.boundCount).vec();
  llvm::append_range(arguments, convertAll(given, shape.given, unbound, routine.title));
  Values outputs = value.isDispatched ? dispatch(routine, dispatchClass(routine, routine.given.front()),
                                                 arguments, routine.title)
                                      : callRoutine(routine, arguments);
  CallShape returned = CallShape::of(routine);
  if (shape.result == kNoType && returned.result != kNoType) {
    release(outputs.front(), std::exchange(returned.result, kNoType));
    outputs.erase(outputs.begin());
  }
  return convertAll(outputs, returned.outputs(), shape.outputs(), routine.title);
}

}  // namespace elapse
