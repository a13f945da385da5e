#include "compiler/link/unshared_arrays.h"

#include "compiler/link/runtime_catalog.h"

namespace elapse {
namespace {

bool isGlobalArray(const Node& node) {
  return node.op == Op::Variable && node.type.isArray() &&
         node.symbol->as<Variable>()->storage == Storage::Global;
}

// The whole of a `release`, which frees the array and clears its variable.
bool releasesGlobalArray(const Node& node) {
  if (node.op != Op::Block || node.operands.size() != 2) return false;
  const Node& freeing = node.operands.front();
  const Node& clearing = node.operands.back();
  return freeing.op == Op::Runtime && runtimeFunctionOf(freeing) == RuntimeFunction::el_array_release &&
         isGlobalArray(freeing.operands.front()) && clearing.op == Op::Assign &&
         clearing.operands.front().symbol == freeing.operands.front().symbol &&
         clearing.operands.back().op == Op::Integer;
}

bool keepsFirstOperandUnshared(const Node& node) {
  if (node.op == Op::Assign) return node.operands.back().op == Op::NewArray;
  return node.op == Op::Element || node.op == Op::IsA || node.op == Op::ArrayCount || node.op == Op::ArrayLow;
}

}  // namespace

UnsharedArrays::UnsharedArrays(const Reach& reach) : isScanned_(true) {
  for (const Routine* routine : reach.routines()) scan(reach.bodyOf(*routine));
}

void UnsharedArrays::scan(const Node& node) {
  if (releasesGlobalArray(node)) return;
  if (node.op == Op::Assign && isGlobalArray(node.operands.front()) &&
      node.operands.back().op == Op::NewArray) {
    const Node& low = node.operands.back().operands.front();
    Known& known = lows_[node.operands.front().symbol];
    known = join(known, low.op == Op::Integer ? Known::constant(low.integer) : Known::anything());
  }
  for (const Node& operand : node.operands) {
    if (!isGlobalArray(operand)) {
      scan(operand);
    } else if (&operand != &node.operands.front() || !keepsFirstOperandUnshared(node)) {
      shared_.insert(operand.symbol);
    }
  }
}

bool UnsharedArrays::include(const Node& place) const {
  return isScanned_ && isGlobalArray(place) && !shared_.contains(place.symbol);
}

Known UnsharedArrays::lowOf(const Variable& array) const {
  const auto found = lows_.find(&array);
  return found == lows_.end() ? Known{} : found->second;
}

}  // namespace elapse
