// References, the making and destroying of objects, and hooks.
#include "compiler/lower/emitter.h"

namespace elapse {
namespace {

std::string keyOf(const char* job, const Class& type) {
  return fmt::format("{} {}", job, static_cast<const void*>(&type));
}

// With the inherited ones.
std::vector<const Variable*> storedAttributes(const LinkedProgram& linked, const Class& type) {
  std::vector<const Variable*> attributes;
  for (const Class* ancestor : linked.hierarchy.ancestorsOf(type)) {
    for (const Variable* attribute : linked.hierarchy.attributesOf(*ancestor)) {
      if (linked.layout.has(*attribute)) attributes.push_back(attribute);
    }
  }
  return attributes;
}

}  // namespace

llvm::Function* creatorOf(Unit& unit, const Class& type) {
  return unit.helper(keyOf("create", type), "create " + type.name, unit.functionType({{}, {}, kIntegerType}),
                     [&type](Emitter& emitter) { emitter.emitCreator(type); });
}

llvm::Function* destroyerOf(Unit& unit, const Class& type) {
  return unit.helper(keyOf("destroy", type), "destroy " + type.name,
                     unit.functionType({{kIntegerType}, {}, kNoType}),
                     [&type](Emitter& emitter) { emitter.emitDestroyer(type); });
}

Value* Emitter::slotOf(Value* reference) {
  llvm::LoadInst* heap = ir_.CreateLoad(unit_.ptr, offsetBy(unit_.shared(), offsetof(ElShared, heap)));
  heap->setMetadata(llvm::LLVMContext::MD_invariant_load, llvm::MDNode::get(unit_.context, {}));
  return ir_.CreateInBoundsGEP(unit_.i64, heap,
                               ir_.CreateAnd(reference, (std::uint64_t{1} << kElGenerationShift) - 1));
}

Value* Emitter::isLive(Value* reference) {
  return ir_.CreateICmpEQ(load(unit_.i64, slotOf(reference), 0, unit_.tags().word), reference);
}

Value* Emitter::liveSlot(Value* reference, const std::string& subject) {
  Value* slot = slotOf(reference);
  require(ir_.CreateICmpEQ(load(unit_.i64, slot, 0, unit_.tags().word), reference),
          RuntimeFunction::el_fail_reference, {reference, unit_.string(subject)});
  return slot;
}

Value* Emitter::liveSlot(Value* reference, Type type, const std::string& subject) {
  if (!linked_.lifetimes.lastsForEver(type)) return liveSlot(reference, subject);
  require(ir_.CreateIsNotNull(reference), RuntimeFunction::el_fail_reference,
          {reference, unit_.string(subject)});
  return slotOf(reference);
}

Value* Emitter::classNumberOf(Value* reference) { return ir_.CreateLShr(reference, kElClassShift); }

// One comparison for each run of consecutive class numbers.
Value* Emitter::isOfClass(Value* reference, const Class& type) {
  const Classes& classes = linked_.reach.possibleClasses(type);
  Value* number = classNumberOf(reference);
  Value* matches = ir_.getFalse();
  for (auto next = classes.begin(); next != classes.end();) {
    const std::int64_t first = linked_.hierarchy.numberOf(**next);
    std::int64_t count = 0;
    for (; next != classes.end() && linked_.hierarchy.numberOf(**next) == first + count; ++next) ++count;
    matches = ir_.CreateOr(
        ir_.CreateICmpULT(ir_.CreateSub(number, unit_.integer(first)), unit_.integer(count)), matches);
  }
  return matches;
}

Value* Emitter::isA(const Node& node) {
  const Type type = node.operands.front().type;
  const Class* asked = classAskedBy(node);
  Value* reference = evaluate(node.operands.front());
  const auto exists = [&] {
    if (!type.is(Mode::Reference) && !type.isArray()) {
      callRuntime(RuntimeFunction::el_reference_from_integer, {reference, unit_.string(node.text)});
    }
    Value* live = isLive(reference);
    if (!isTracking_ || (asked == nullptr && !type.isArray())) return live;
    when(live, [&] {
      Value* slot = slotOf(reference);
      if (asked != nullptr) {
        callRuntime(RuntimeFunction::el_watch, {offsetBy(slot, linked_.layout.watchOffsetOf(*asked))});
      } else {
        callRuntime(RuntimeFunction::el_watch_element,
                    {slot, load(unit_.i64, slot, offsetof(ElArray, count), unit_.tags().arrayHeader)});
      }
    });
    return live;
  };
  return node.symbol == nullptr ? exists() : choose(isOfClass(reference, *asked), exists, ir_.getFalse());
}

void Emitter::emitCreator(const Class& type) {
  speakForCaller();
  Value* reference =
      callRuntime(RuntimeFunction::el_object_new, {unit_.integer(linked_.hierarchy.numberOf(type))});
  Value* object = slotOf(reference);
  if (type.isNotice()) callRuntime(RuntimeFunction::el_notice_init, {object});
  const std::int64_t begin = Layout::beginOf(type);
  ir_.CreateMemSet(offsetBy(object, begin), ir_.getInt8(0), unit_.integer(linked_.layout.endOf(type) - begin),
                   llvm::Align(sizeof(ElRef)));
  for (const Variable* attribute : storedAttributes(linked_, type)) {
    for (const Collector* collector : linked_.hierarchy.collectorsOf(*attribute)) {
      if (!linked_.layout.has(*collector) || !collector->accumulates) continue;
      startCollector(*collector, offsetBy(object, linked_.layout.offsetOf(*collector)), clock());
    }
  }
  if (unit_.inspection != nullptr && !type.isNotice())
    probeIf("el_probes_creations", "el_probe_creation", [reference] { return reference; });
  for (const Hook* hook : linked_.hierarchy.inheritedHooks(type, HookEvent::Creating)) {
    runHook(*hook, {reference}, {referenceTo(type)});
  }
  ir_.CreateRet(reference);
}

// The object is live on entry.
void Emitter::emitDestroyer(const Class& type) {
  speakForCaller();
  Value* reference = argument(1);
  const Hooks hooks = linked_.hierarchy.inheritedHooks(type, HookEvent::Destroying);
  for (const Hook* hook : llvm::reverse(hooks)) {
    runHook(*hook, {reference}, {referenceTo(type)});
    liveSlot(reference, type.name);
  }
  Value* object = slotOf(reference);
  if (type.isNotice()) callRuntime(RuntimeFunction::el_notice_retire, {object});
  const std::vector<const Variable*> attributes = storedAttributes(linked_, type);
  for (const Variable* attribute : attributes) checkGuard(type, *attribute, object);
  const auto vanish = [this, object](const Symbol& watched) {
    Value* watches = offsetBy(object, linked_.layout.watchOffsetOf(watched));
    whenRarely(ir_.CreateIsNotNull(load(unit_.ptr, watches, 0, unit_.tags().pointer)),
               [&] { callRuntime(RuntimeFunction::el_vanished, {watches}); });
  };
  for (const Class* ancestor : linked_.hierarchy.ancestorsOf(type)) {
    if (linked_.conditions.watchesLifeOf(*ancestor)) vanish(*ancestor);
  }
  for (const Variable* attribute : attributes) {
    if (linked_.conditions.interestIn(*attribute) != Interest::None) vanish(*attribute);
    dispose(*attribute, object);
  }
  ir_.CreateAssumption(ir_.CreateICmpEQ(ir_.CreateAShr(reference, kElClassShift),
                                        unit_.integer(linked_.hierarchy.numberOf(type))));
  callRuntime(RuntimeFunction::el_object_free, {reference});
  ir_.CreateRetVoid();
}

void Emitter::checkGuard(const Class& type, const Variable& attribute, Value* object) {
  if (attribute.destroyGuard.empty()) return;
  const auto requireZero = [&](const Cell& cell) {
    require(
        ir_.CreateIsNull(load(cell)), RuntimeFunction::el_fail_because,
        {unit_.string(fmt::format("this {} cannot be destroyed: it {}", type.name, attribute.destroyGuard))});
  };
  const Cell cell = attributeCell(attribute, object);
  if (attribute.type.isArray()) {
    forEachElement(load(cell), attribute.type, requireZero);
  } else {
    requireZero(cell);
  }
}

// An array is left alone, since others may hold it.
void Emitter::dispose(const Variable& attribute, Value* object) {
  if (attribute.type.isCounted()) release(load(attributeCell(attribute, object)), attribute.type);
  for (const Collector* collector : linked_.hierarchy.collectorsOf(attribute)) {
    if (collector->bounds == nullptr || !linked_.layout.has(*collector)) continue;
    Value* histogram = offsetBy(object, linked_.layout.offsetOf(*collector));
    Value* cells = load(unit_.i64, histogram, offsetof(ElHistogram, cells), unit_.tags().word);
    when(isLive(cells),
         [&] { callRuntime(RuntimeFunction::el_array_release, {cells, unit_.string(collector->name)}); });
  }
}

void Emitter::destroy(const Node& node) {
  Value* reference = evaluate(node.operands.front());
  liveSlot(reference, node.text);
  const Classes& classes = linked_.reach.possibleClasses(*node.operands.front().type.referent);
  llvm::FunctionCallee destroyer;
  if (classes.size() == 1 && linked_.reach.isCreated(*classes.front())) {
    destroyer = destroyerOf(unit_, *classes.front());
  } else {
    llvm::GlobalVariable* table = unit_.classTable();
    Value* entry =
        ir_.CreateInBoundsGEP(table->getValueType(), table, {unit_.integer(0), classNumberOf(reference)});
    destroyer = {unit_.functionType({{kIntegerType}, {}, kNoType}),
                 load(unit_.ptr, entry, offsetof(ElClass, destroy), unit_.tags().pointer)};
  }
  ir_.CreateCall(destroyer, {at(), reference});
}

void Emitter::runHooks(const Node& node) {
  const Hooks& hooks = linked_.hierarchy.hooksFor(node);
  if (hooks.empty()) return;
  const Values values = evaluateAll(node.operands);
  std::vector<Type> types;
  for (const Node& operand : node.operands) types.push_back(operand.type);
  for (const Hook* hook : hooks) {
    const auto* subject = hook->subject->as<Class>();
    if (subject == nullptr || linked_.hierarchy.descends(*node.symbol->as<Class>(), *subject)) {
      runHook(*hook, values, types);
    } else {
      when(isOfClass(values.front(), *subject), [&] { runHook(*hook, values, types); });
    }
  }
  releaseAll(values, types);
}

// It borrows the values.
void Emitter::runHook(const Hook& hook, const Values& values, const std::vector<Type>& types) {
  const Routine& routine = *hook.routine;
  const llvm::SaveAndRestore keepingControl(mayGiveUpControl_, false);
  Values given = zeros(routine.given);
  for (const auto [argument, value, from, to] : llvm::zip(given, values, types, routine.given)) {
    argument = convert(retain(value, from), from, to, hook.subject->name);
  }
  const Values outputs =
      routine.takesObject
          ? dispatch(routine, dispatchClass(routine, routine.given.front()), given, hook.subject->name)
          : callRoutine(routine, given);
  releaseAll(outputs, CallShape::of(routine).outputs());
}

}  // namespace elapse
