#include "compiler/link/known.h"

#include <bit>

namespace elapse {
namespace {

Known truth(bool holds) { return Known::constant(holds ? 1 : 0); }

// One that overflows is left to fail when the program runs.
Known arithmetic(Op op, std::int64_t left, std::int64_t right) {
  std::int64_t result = 0;
  const bool overflows = op == Op::Add        ? __builtin_add_overflow(left, right, &result)
                         : op == Op::Subtract ? __builtin_sub_overflow(left, right, &result)
                                              : __builtin_mul_overflow(left, right, &result);
  return overflows ? Known::anything() : Known::constant(result);
}

Known ofConstants(const Node& node, std::int64_t first, std::int64_t last) {
  switch (node.op) {
    case Op::Equal: return truth(first == last);
    case Op::NotEqual: return truth(first != last);
    case Op::Less: return truth(first < last);
    case Op::LessOrEqual: return truth(first <= last);
    case Op::Greater: return truth(first > last);
    case Op::GreaterOrEqual: return truth(first >= last);
    case Op::Not: return truth(first == 0);
    case Op::IsA: return first == 0 ? truth(false) : Known::anything();
    case Op::Negate: return node.type.isWhole() ? arithmetic(Op::Subtract, 0, first) : Known::anything();
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply: return node.type.isWhole() ? arithmetic(node.op, first, last) : Known::anything();
    default: return Known::anything();
  }
}

}  // namespace

Known join(Known one, Known other) {
  if (one.kind == Known::Kind::Nothing) return other;
  return other.kind == Known::Kind::Nothing || one == other ? one : Known::anything();
}

Known converted(Known value, Type from, Type to) {
  if (!value.isConstant() || from == to) return value;
  const bool keepsZero = !to.isCounted() && !to.is(Mode::Alpha) && !from.isCounted();
  const bool keepsAll = from.isWhole() && to == kIntegerType;
  return keepsAll || (keepsZero && value.value == 0) ? value : Known::anything();
}

Known computed(const Node& node, Known first, Known last) {
  switch (node.op) {
    case Op::Integer:
      return node.type.isFractional() && node.integer != 0 ? Known::anything()
                                                           : Known::constant(node.integer);
    case Op::Real:
      return std::bit_cast<std::int64_t>(node.real) == 0 ? Known::constant(0) : Known::anything();
    case Op::Text: return node.text.empty() ? Known::constant(0) : Known::anything();
    case Op::Convert: return converted(first, node.operands.front().type, node.type);
    default: break;
  }
  if (node.operands.empty()) return Known::anything();
  if (first.kind == Known::Kind::Nothing || last.kind == Known::Kind::Nothing) return {};
  return first.isConstant() && last.isConstant() ? ofConstants(node, first.value, last.value)
                                                 : Known::anything();
}

}  // namespace elapse
