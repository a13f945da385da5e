// Calls of routines, methods and the runtime.
#include "compiler/link/runtime_catalog.h"
#include "compiler/lower/emitter.h"

namespace elapse {
namespace {

bool runsProcesses(const Node& call) {
  const RuntimeFunction function = runtimeFunctionOf(call);
  return isWait(call) || function == RuntimeFunction::el_start_simulation ||
         function == RuntimeFunction::el_simulate_until;
}

}  // namespace

llvm::Function* comparatorOf(Unit& unit, const Routine& routine) {
  return unit.helper(fmt::format("compare {}", static_cast<const void*>(&routine)),
                     "compare " + routine.title,
                     unit.functionType({{kIntegerType, kIntegerType}, {}, kBooleanType}),
                     [&routine](Emitter& emitter) { emitter.emitComparator(routine); });
}

void Emitter::emitComparator(const Routine& routine) {
  speakForCaller();
  returnOutputs(callRoutine(routine, argumentsFrom(1)));
}

Value* Emitter::call(const Node& node) {
  const auto* routine = node.op == Op::CallValue ? nullptr : node.symbol->as<Routine>();
  const CallShape shape = routine != nullptr ? CallShape::of(*routine) : CallShape::ofValueCall(node);
  const llvm::ArrayRef<Node> operands(node.operands);
  const Values given = evaluateAll(operands.drop_back(shape.yielding.size()));
  Values outputs;
  if (routine == nullptr) {
    outputs = callValue(shape, given.front(), {given.begin() + 1, given.end()});
  } else if (node.op == Op::Dispatch) {
    outputs = dispatch(*routine, dispatchClass(*routine, operands.front().type), given, node.text);
  } else {
    outputs = callRoutine(*routine, given);
  }
  for (const auto [local, value] :
       llvm::zip_equal(operands.take_back(shape.yielding.size()),
                       llvm::ArrayRef(outputs).take_back(shape.yielding.size()))) {
    assignTo(evaluatePlace(local), value);
  }
  if (shape.result == kNoType) return nullptr;
  if (node.type == kNoType) release(outputs.front(), shape.result);
  return outputs.front();
}

Values Emitter::callRoutine(const Routine& routine, const Values& given) {
  if (!routine.hasBody && !routine.isForeign) {
    failBecause(fmt::format("`{}` is called, but it is never written", routine.title));
    return zeros(CallShape::of(routine).outputs());
  }
  if (!isTracking_ && linked_.calls.canWait(routine)) return callFramed(routine, given);
  return callFunction(unit_.routine(routine, isTracking_ && !routine.isForeign), nullptr, given);
}

void Emitter::callOutermost(const Routine& routine) {
  // A hidden routine has no line of its own to report, so its declaration stands in.
  hasOwnCall_ = false;
  if (routine.isHidden) speakFor(routine.title, routine.location, unit_.null());
  releaseAll(callRoutine(routine, {}), CallShape::of(routine).outputs());
}

Values Emitter::callFunction(llvm::FunctionCallee callee, Value* leading, const Values& given) {
  Values arguments{at()};
  if (leading != nullptr) arguments.push_back(leading);
  llvm::append_range(arguments, given);
  llvm::CallInst* returned = ir_.CreateCall(callee, arguments);
  for (const auto [index, argument] : llvm::enumerate(arguments)) {
    if (argument->getType() == unit_.i1) returned->addParamAttr(index, llvm::Attribute::ZExt);
  }
  llvm::Type* type = returned->getType();
  if (type->isVoidTy()) return {};
  if (!type->isStructTy()) return {returned};
  Values outputs;
  for (unsigned index = 0; index < type->getStructNumElements(); ++index) {
    outputs.push_back(ir_.CreateExtractValue(returned, index));
  }
  return outputs;
}

Values Emitter::argumentsFrom(unsigned first) const {
  Values values;
  for (llvm::Argument& argument : llvm::drop_begin(function_.args(), first)) values.push_back(&argument);
  return values;
}

void Emitter::returnOutputs(const Values& outputs) {
  if (outputs.size() > 1) {
    ir_.CreateAggregateRet(outputs.data(), outputs.size());
  } else {
    ir_.CreateRet(outputs.empty() ? nullptr : outputs.front());
  }
}

// A choice among several versions is shared by all its calls, unless it must be part of a frame.
Values Emitter::dispatch(const Routine& method, const Class& type, const Values& given,
                         const std::string& subject) {
  liveSlot(given.front(), referenceTo(type), subject);
  const std::vector<Version>& versions = linked_.reach.versionsOf(method, type);
  const auto canWait = [this](const Version& version) { return linked_.calls.canWait(*version.routine); };
  if (versions.size() <= 1 || (mayGiveUpControl_ && llvm::any_of(versions, canWait))) {
    return callVersions(method, type, given);
  }
  const std::string key = fmt::format("dispatch {} {} {}", static_cast<const void*>(&method),
                                      static_cast<const void*>(&type), isTracking_);
  const auto body = [&method, &type, isTracking = isTracking_](Emitter& emitter) {
    emitter.speakForCaller();
    emitter.isTracking_ = isTracking;
    emitter.returnOutputs(emitter.callVersions(method, type, emitter.argumentsFrom(1)));
  };
  return callFunction(
      unit_.helper(key, "dispatch " + method.title, unit_.functionType(CallShape::of(method)), body), nullptr,
      given);
}

Values Emitter::callVersions(const Routine& method, const Class& type, const Values& given) {
  const std::vector<Type> outputs = CallShape::of(method).outputs();
  return switchOnVersions(method, type, given, outputs, [&](const Routine& version, const Values& arguments) {
    return convertAll(callRoutine(version, arguments), CallShape::of(version).outputs(), outputs,
                      version.title);
  });
}

// The first given value is a live object.
Values Emitter::switchOnVersions(const Routine& method, const Class& type, const Values& given,
                                 const std::vector<Type>& outputs,
                                 llvm::function_ref<Values(const Routine&, const Values&)> run) {
  const auto runVersion = [&](const Routine& version) {
    std::vector<Type> types = method.given;
    types.front() = version.given.front();
    return run(version, convertAll(given, types, version.given, version.title));
  };
  const std::vector<Version>& versions = linked_.reach.versionsOf(method, type);
  // With none, no such object is ever made, and the check that it is live has failed.
  if (versions.empty()) return zeros(outputs);
  if (versions.size() == 1) return runVersion(*versions.front().routine);

  llvm::SwitchInst* choice = ir_.CreateSwitch(classNumberOf(given.front()), newBlock("version"));
  Merge merge(*this, outputs);
  for (const Version& version : versions) {
    Block* block = choice->getDefaultDest();
    if (&version != &versions.front()) {
      block = newBlock("version");
      for (const Class* runner : version.classes)
        choice->addCase(unit_.integer(linked_.hierarchy.numberOf(*runner)), block);
    }
    continueAt(block);
    merge.add(runVersion(*version.routine));
  }
  return merge.finish();
}

Value* Emitter::runtimeCall(const Node& node) {
  const RuntimeFunction function = runtimeFunctionOf(node);
  const RuntimeEntry& entry = catalogEntry(function);
  if (unit_.isOpen() && runsProcesses(node)) {
    failBecause("no simulation can run while the program is being compiled");
    return nullptr;
  }
  const Values owned = evaluateAll(node.operands);
  const std::span<const CType> parameters = entry.parameters.last(owned.size());
  Values arguments = owned;
  for (const auto [argument, operand, parameter] : llvm::zip_equal(arguments, node.operands, parameters)) {
    if (parameter != CType::String || !operand.type.is(Mode::Text)) continue;
    argument = operand.op == Op::Text ? unit_.string(operand.text)
                                      : callRuntime(RuntimeFunction::el_text_bytes, {argument});
  }
  if (entry.effect == RuntimeEffect::Fails) {
    fail(function, arguments);
    return nullptr;
  }
  // As in `callFramed`, a forbidden wait fails even if it would return at once.
  if (isWait(node) && function != RuntimeFunction::el_abort && !mayGiveUpControl_)
    giveUpControlIf(ir_.getTrue());
  if (function == RuntimeFunction::el_fork && linked_.reach.calls(RuntimeFunction::el_wait_for_forks)) {
    callRuntime(RuntimeFunction::el_count_fork, arguments);
  }
  Value* result = callRuntime(function, arguments);
  // The runtime borrows the operands of a wait until it ends.
  const std::size_t heldBefore = temporaries_.size();
  for (const auto [value, operand] : llvm::zip_equal(owned, node.operands))
    temporaries_.push_back({value, operand.type});
  if (isWait(node)) giveUpControlIf(result);
  for (const Owned& operand : llvm::drop_begin(temporaries_, heldBefore))
    release(operand.value, operand.type);
  temporaries_.resize(heldBefore);
  return entry.result == CType::Void ? nullptr : result;
}

}  // namespace elapse
