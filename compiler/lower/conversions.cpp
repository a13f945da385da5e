// Changes of mode, with the checks that keep an integer from passing for a reference.
#include "compiler/lower/emitter.h"

namespace elapse {

// Takes over `value`.
Value* Emitter::convert(Value* value, Type from, Type to, const std::string& subject) {
  if (from == to || (from.isArray() && to.isArray())) return value;
  if (value == unit_.integer(0) && !to.is(Mode::Text)) return unit_.zero(to);
  if (to.isArray()) return toArray(value, to, subject);
  if (to.is(Mode::Reference)) return toReference(value, from, *to.referent, subject);
  if (to.is(Mode::Text)) return callRuntime(RuntimeFunction::el_atot, {value});
  if (from.is(Mode::Text)) {
    Value* alpha = callRuntime(RuntimeFunction::el_ttoa, {value});
    release(value, from);
    return alpha;
  }
  if (to.is(Mode::Alpha)) {  // Making a text of it checks that it is the code of a character.
    release(callRuntime(RuntimeFunction::el_atot, {value}), kTextType);
    return value;
  }
  if (from.isFractional() && to.isWhole()) value = callRuntime(RuntimeFunction::el_round, {value});
  return narrow(coerce(value, unit_.valueType(to)), to);
}

Values Emitter::convertAll(const Values& values, const std::vector<Type>& from, const std::vector<Type>& to,
                           const std::string& subject) {
  Values converted;
  for (const auto [value, source, target] : llvm::zip_equal(values, from, to)) {
    converted.push_back(convert(value, source, target, subject));
  }
  return converted;
}

Value* Emitter::narrow(Value* value, Type to) {
  if (!to.is(Mode::Integer2) && !to.is(Mode::Integer4) && !to.is(Mode::Real)) return value;
  Value* narrowed = coerce(coerce(value, unit_.storageType(to)), value->getType());
  Value* fits = nullptr;
  if (to.is(Mode::Real)) {
    const auto isFinite = [this](Value* number) {
      return ir_.CreateFCmpOLT(ir_.CreateUnaryIntrinsic(llvm::Intrinsic::fabs, number),
                               llvm::ConstantFP::getInfinity(unit_.f64));
    };
    fits = ir_.CreateICmpEQ(isFinite(narrowed), isFinite(value));
  } else {
    fits = ir_.CreateICmpEQ(narrowed, value);
  }
  require(fits, RuntimeFunction::el_fail_range, {value, unit_.string(spell(to))});
  return narrowed;
}

// A slot keeps its class for ever, so it is enough that the value names a real one. It need not be live.
Value* Emitter::toReference(Value* value, Type from, const Class& wanted, const std::string& subject) {
  if (!from.is(Mode::Reference)) {
    callRuntime(RuntimeFunction::el_reference_from_integer, {value, unit_.string(subject)});
  } else if (linked_.hierarchy.descends(*from.referent, wanted)) {
    return value;
  }
  Value* isWanted = isOfClass(value, wanted);
  require(ir_.CreateOr(isWanted, ir_.CreateIsNull(value)), RuntimeFunction::el_fail_class,
          {value, unit_.string(subject), unit_.string(wanted.name)});
  // Its uses will test only for null.
  if (linked_.lifetimes.lastsForEver(wanted))
    when(ir_.CreateIsNotNull(value), [&] { liveSlot(value, subject); });
  return value;
}

// All arrays share one class, so a slot's next array may have another shape. Only a live one can be judged.
Value* Emitter::toArray(Value* value, Type to, const std::string& subject) {
  when(ir_.CreateIsNotNull(value), [&] {
    callRuntime(RuntimeFunction::el_reference_from_integer, {value, unit_.string(subject)});
    const std::string wanted = spell(to) + " array";
    require(ir_.CreateICmpEQ(classNumberOf(value), unit_.integer(kElArrayClass)),
            RuntimeFunction::el_fail_class, {value, unit_.string(subject), unit_.string(wanted)});
    Value* array = liveArray(value, unit_.integer(0), subject);
    Value* shape = load(unit_.i32, array, offsetof(ElArray, shape), unit_.tags().int32);
    const std::string name = subject.empty() ? "the pointer" : "`" + subject + "`";
    require(ir_.CreateICmpEQ(coerce(shape, unit_.i64), unit_.integer(unit_.shapeOf(to))),
            RuntimeFunction::el_fail_because,
            {unit_.string(fmt::format("{} holds an array, but not a {}", name, wanted))});
  });
  return value;
}

}  // namespace elapse
