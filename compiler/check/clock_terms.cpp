#include "compiler/check/clock_terms.h"

#include "compiler/check/build.h"

namespace elapse {
namespace {

bool readsClock(const Node& value) {
  bool found = false;
  forEachNode(value, [&found](const Node& part) { found = found || part.op == Op::Clock; });
  return found;
}

bool isPositive(const Node& value) {
  const auto function = static_cast<RuntimeFunction>(value.integer);
  if (value.op == Op::Runtime)
    return function == RuntimeFunction::el_hours || function == RuntimeFunction::el_minutes;
  if (value.op == Op::Multiply || value.op == Op::Divide)
    return isPositive(value.operands[0]) && isPositive(value.operands[1]);
  return value.op == Op::Real && value.real > 0;
}

// Moves the outermost operation of the left side over to the right. Returns false if it cannot.
bool peel(Node& comparison) {
  Node& left = comparison.operands[0];
  Node& right = comparison.operands[1];
  const Op op = left.op;
  if (op != Op::Add && op != Op::Subtract && op != Op::Multiply && op != Op::Divide) return false;
  const bool isFirst = readsClock(left.operands[0]);
  Node& other = left.operands[isFirst ? 1 : 0];
  if (readsClock(other)) return false;
  if ((op == Op::Multiply || op == Op::Divide) && (!isPositive(other) || (op == Op::Divide && !isFirst)))
    return false;
  if (op == Op::Subtract && !isFirst) {
    right = build::arithmetic(Op::Subtract, std::move(other), std::move(right));
    comparison.op = mirrored(comparison.op);
  } else {
    const Op inverse = op == Op::Add        ? Op::Subtract
                       : op == Op::Subtract ? Op::Add
                       : op == Op::Multiply ? Op::Divide
                                            : Op::Multiply;
    right = build::arithmetic(inverse, std::move(right), std::move(other));
  }
  Node rest = std::move(left.operands[isFirst ? 0 : 1]);
  left = std::move(rest);
  return true;
}

}  // namespace

Op mirrored(Op relation) {
  switch (relation) {
    case Op::Less: return Op::Greater;
    case Op::LessOrEqual: return Op::GreaterOrEqual;
    case Op::Greater: return Op::Less;
    case Op::GreaterOrEqual: return Op::LessOrEqual;
    default: return relation;
  }
}

void isolateClock(Node& condition) {
  if (condition.op == Op::And || condition.op == Op::Or || condition.op == Op::Not) {
    for (Node& operand : condition.operands) isolateClock(operand);
    return;
  }
  if (condition.op < Op::Equal || condition.op > Op::GreaterOrEqual) return;
  const bool isOnRight = readsClock(condition.operands[1]);
  if (readsClock(condition.operands[0]) == isOnRight || condition.operands[isOnRight ? 1 : 0].op == Op::Clock)
    return;
  if (isOnRight) {
    std::swap(condition.operands[0], condition.operands[1]);
    condition.op = mirrored(condition.op);
  }
  while (peel(condition)) {
  }
}

}  // namespace elapse
