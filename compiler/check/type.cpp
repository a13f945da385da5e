#include "compiler/check/type.h"

#include "compiler/check/program.h"

namespace elapse {
namespace {

std::string spellScalar(Type type) {
  switch (type.mode) {
    case Mode::None: return "no value";
    case Mode::Error: return "unknown";
    case Mode::Integer: return "integer";
    case Mode::Integer2: return "integer2";
    case Mode::Integer4: return "integer4";
    case Mode::Real: return "real";
    case Mode::Double: return "double";
    case Mode::Alpha: return "alpha";
    case Mode::Boolean: return "boolean";
    case Mode::Text: return "text";
    case Mode::Pointer: return "pointer";
    case Mode::Reference: return type.referent->name + " reference";
    case Mode::Subprogram: return "subprogram";
  }
  return {};
}

bool canHoldReference(Type type) { return type.is(Mode::Integer) || type.is(Mode::Pointer); }
bool isReferenceOrArray(Type type) { return type.is(Mode::Reference) || type.isArray(); }

}  // namespace

std::string spell(Type type) {
  return (type.isArray() ? std::to_string(type.rank) + "-dimensional " : "") + spellScalar(type);
}

bool isConvertible(Type from, Type to) {
  if (from == to || from.isError() || to.isError()) return true;
  if (from.isArray() && to.isArray()) {
    return from.rank == to.rank && from.mode == to.mode && from.referent == to.referent;
  }
  const auto eitherWay = [&](auto related) { return related(from, to) || related(to, from); };
  return (from.isNumber() && to.isNumber()) || (from.is(Mode::Subprogram) && to.is(Mode::Subprogram)) ||
         (from.is(Mode::Reference) && to.is(Mode::Reference)) || eitherWay([](Type one, Type other) {
           return (one.is(Mode::Alpha) && (other.isWhole() || other.is(Mode::Text))) ||
                  (canHoldReference(one) && (isReferenceOrArray(other) || canHoldReference(other)));
         });
}

}  // namespace elapse
