// Variables, attributes and array elements: finding, reading and assigning them.
#include "compiler/lower/emitter.h"

namespace elapse {
namespace {

ElElementKind kindOfElements(Type element) {
  if (element.isArray()) return kElRowElements;
  if (element.is(Mode::Text)) return kElTextElements;
  return element.is(Mode::Subprogram) ? kElClosureElements : kElPlainElements;
}

bool isLocal(const Variable* variable) { return variable != nullptr && variable->storage == Storage::Local; }

}  // namespace

Emitter::Place Emitter::evaluatePlace(const Node& node) {
  Place place;
  if (node.op == Op::Variable) {
    place.root = node.symbol->as<Variable>();
    if (place.root->storage == Storage::Attribute) {
      const Node& object = node.operands.front();
      place.object = evaluate(object);
      if (!node.isTrusted)
        place.object = toReference(place.object, object.type, *place.root->owner, node.text);
    }
    place.base = place.object;
  } else {
    const Node& array = node.operands.front();
    if (array.op == Op::Variable || array.op == Op::Element) {
      place = evaluatePlace(array);
      place.base = read(place);
    } else {
      place.base = evaluate(array);
    }
    place.subscripts.push_back(evaluate(node.operands.back()));
  }
  place.node = &node;
  return place;
}

Emitter::Cell Emitter::locate(const Place& place) {
  const Node& node = *place.node;
  if (node.op == Op::Element) {
    if (linked_.unsharedArrays.include(node.operands.front())) return locateInUnsharedArray(place);
    Value* subscript = place.subscripts.back();
    Value* array = liveArray(place.base, subscript, node.text);
    Value* offset =
        ir_.CreateSub(subscript, load(unit_.i64, array, offsetof(ElArray, low), unit_.tags().arrayHeader));
    require(
        ir_.CreateICmpULT(offset, load(unit_.i64, array, offsetof(ElArray, count), unit_.tags().arrayHeader)),
        RuntimeFunction::el_fail_element, {place.base, subscript, unit_.string(node.text)});
    return elementCell(node.operands.front().type, array, offset);
  }
  const Variable& variable = *place.root;
  if (variable.storage == Storage::Attribute) {
    return attributeCell(variable, node.isTrusted
                                       ? slotOf(place.base)
                                       : liveSlot(place.base, referenceTo(*variable.owner), node.text));
  }
  return {variable.storage == Storage::Local ? locals_[variable.index] : unit_.global(variable),
          variable.type, &variable};
}

// The copy of the count is 0 while there is no array. The first check folds away, unless a routine that might
// release the array was called after the variable was read.
Emitter::Cell Emitter::locateInUnsharedArray(const Place& place) {
  const Variable& variable = *place.root;
  const auto copied = [&](Role role, llvm::Type* type) {
    return load(type, unit_.global(variable, role, type), 0, unit_.tags().arrayHeader);
  };
  Value* subscript = place.subscripts.back();
  Value* isSame = ir_.CreateICmpEQ(load({unit_.global(variable), variable.type, &variable}), place.base);
  const Known low = linked_.unsharedArrays.lowOf(variable);
  Value* offset = ir_.CreateSub(
      subscript, low.isConstant() ? unit_.integer(low.value) : copied(Role::ArrayLow, unit_.i64));
  require(ir_.CreateAnd(isSame, ir_.CreateICmpULT(offset, copied(Role::ArrayCount, unit_.i64))),
          RuntimeFunction::el_fail_element, {place.base, subscript, unit_.string(place.node->text)});
  const Type element = variable.type.element();
  Value* address =
      ir_.CreateInBoundsGEP(unit_.storageType(element), copied(Role::ArrayData, unit_.ptr), offset);
  return {address, element, nullptr, slotOf(place.base), offset};
}

void Emitter::copyHeader(const Variable& unsharedArray, Value* reference) {
  const auto copy = [&](Role role, llvm::Type* type, std::int64_t field) {
    Value* value = llvm::isa<llvm::Constant>(reference)
                       ? llvm::Constant::getNullValue(type)
                       : load(type, slotOf(reference), field, unit_.tags().arrayHeader);
    store(value, unit_.global(unsharedArray, role, type), 0, unit_.tags().arrayHeader);
  };
  copy(Role::ArrayData, unit_.ptr, offsetof(ElArray, data));
  copy(Role::ArrayLow, unit_.i64, offsetof(ElArray, low));
  copy(Role::ArrayCount, unit_.i64, offsetof(ElArray, count));
}

Emitter::Cell Emitter::attributeCell(const Variable& attribute, Value* object) {
  return {offsetBy(object, linked_.layout.offsetOf(attribute)), attribute.type, &attribute, object};
}

Emitter::Cell Emitter::elementCell(Type arrayType, Value* array, Value* offset) {
  const Type element = arrayType.element();
  Value* data = load(unit_.ptr, array, offsetof(ElArray, data), unit_.tags().arrayHeader);
  return {ir_.CreateInBoundsGEP(unit_.storageType(element), data, offset), element, nullptr, array, offset};
}

llvm::MDNode* Emitter::tagOf(const Cell& cell) {
  if (cell.variable == nullptr) return unit_.elementTagOf(cell.type.withRank(cell.type.rank + 1));
  return cell.variable->storage == Storage::Local ? nullptr : unit_.tagOf(*cell.variable);
}

// The value is borrowed.
Value* Emitter::load(const Cell& cell) {
  if (linked_.specialisation.alwaysZero.contains(cell.variable)) return unit_.zero(cell.type);
  llvm::Type* type = unit_.valueType(cell.type);
  if (isLocal(cell.variable)) return ir_.CreateLoad(type, cell.address);
  return coerce(load(unit_.storageType(cell.type), cell.address, 0, tagOf(cell)), type);
}

void Emitter::store(Value* value, const Cell& cell) {
  if (cell.variable != nullptr && !linked_.layout.hasRoom(*cell.variable)) return;
  store(coerce(value, isLocal(cell.variable) ? unit_.valueType(cell.type) : unit_.storageType(cell.type)),
        cell.address, 0, tagOf(cell));
}

Value* Emitter::read(const Place& place) {
  const Cell cell = locate(place);
  if (isTracking_) watch(cell);
  return retain(load(cell), cell.type);
}

void Emitter::assign(const Node& node) {
  if (linked_.idleLinks.include(node.operands.front())) return;
  const Place place = evaluatePlace(node.operands.front());
  const llvm::SaveAndRestore assigning(assigned_, &place);
  assignTo(place, evaluate(node.operands.back()));
}

void Emitter::assignTo(const Place& place, Value* value) {
  const std::vector<const Collector*> collectors = collectorsOf(place);
  for (const Collector* collector : collectors) makeHistogram(*collector, place);
  const Cell cell = locate(place);
  const bool isWatched = interestIn(cell) != Interest::None;
  Value* old = cell.type.isCounted() || isWatched || !collectors.empty() ? load(cell) : nullptr;
  for (const Collector* collector : collectors) observe(*collector, cell, old, value);
  store(value, cell);
  if (linked_.unsharedArrays.include(*place.node)) copyHeader(*place.root, value);
  if (isWatched) wake(cell, old, value);
  release(old, cell.type);
  runChangingHooks(place);
}

void Emitter::runChangingHooks(const Place& place) {
  if (place.root == nullptr || std::ssize(place.subscripts) != place.root->type.rank) return;
  for (const Hook* hook : linked_.hierarchy.hooksOn(*place.root, HookEvent::Changing)) {
    Values values = place.subscripts;
    std::vector<Type> types(values.size(), kIntegerType);
    if (place.object != nullptr) {
      values.insert(values.begin(), place.object);
      types.insert(types.begin(), referenceTo(*place.root->owner));
    }
    runHook(*hook, values, types);
  }
}

Value* Emitter::newArray(const Node& node) {
  const Values bounds = evaluateAll(node.operands);
  const Type element = node.type.element();
  return callRuntime(RuntimeFunction::el_array_new,
                     {bounds.front(), bounds.back(), unit_.integer(storageBytes(element)),
                      unit_.integer(kindOfElements(element)), unit_.integer(unit_.shapeOf(node.type)),
                      unit_.string(node.text)});
}

Value* Emitter::arrayBound(const Node& node) {
  const bool isCount = node.op == Op::ArrayCount;
  Value* reference = evaluate(node.operands.front());
  const auto bound = [&] {
    Value* array = liveArray(reference, unit_.integer(0), node.text);
    Value* count = load(unit_.i64, array, offsetof(ElArray, count), unit_.tags().arrayHeader);
    if (isTracking_) callRuntime(RuntimeFunction::el_watch_element, {array, count});
    return isCount ? count : load(unit_.i64, array, offsetof(ElArray, low), unit_.tags().arrayHeader);
  };
  return choose(ir_.CreateIsNotNull(reference), bound, unit_.integer(isCount ? 0 : 1));
}

Value* Emitter::liveArray(Value* reference, Value* subscript, const std::string& subject) {
  Value* array = slotOf(reference);
  require(
      ir_.CreateICmpEQ(load(unit_.i64, array, offsetof(ElArray, self), unit_.tags().arrayHeader), reference),
      RuntimeFunction::el_fail_element, {reference, subscript, unit_.string(subject)});
  return array;
}

// Passes over rows that are not there. `visit` must not run the model's code.
void Emitter::forEachElement(Value* reference, Type type, llvm::function_ref<void(const Cell&)> visit) {
  when(isLive(reference), [&] {
    Value* array = slotOf(reference);
    Value* counter = newSlot(unit_.i64);
    ir_.CreateStore(unit_.integer(0), counter);
    Block* next = newBlock("element");
    continueAt(next);
    Value* offset = ir_.CreateLoad(unit_.i64, counter);
    when(
        ir_.CreateICmpSLT(offset, load(unit_.i64, array, offsetof(ElArray, count), unit_.tags().arrayHeader)),
        [&] {
          const Cell cell = elementCell(type, array, offset);
          if (cell.type.isArray()) {
            forEachElement(load(cell), cell.type, visit);
          } else {
            visit(cell);
          }
          ir_.CreateStore(ir_.CreateAdd(offset, unit_.integer(1)), counter);
          ir_.CreateBr(next);
        });
  });
}

}  // namespace elapse
