// The walk over nodes, with constants, arithmetic and conditions.
#include "compiler/check/clock_terms.h"
#include "compiler/lower/emitter.h"

namespace elapse {
namespace {

llvm::CmpInst::Predicate predicateOf(Op relation, bool isFractional) {
  using llvm::CmpInst;
  switch (relation) {
    case Op::Equal: return isFractional ? CmpInst::FCMP_OEQ : CmpInst::ICMP_EQ;
    case Op::NotEqual: return isFractional ? CmpInst::FCMP_UNE : CmpInst::ICMP_NE;
    case Op::Less: return isFractional ? CmpInst::FCMP_OLT : CmpInst::ICMP_SLT;
    case Op::LessOrEqual: return isFractional ? CmpInst::FCMP_OLE : CmpInst::ICMP_SLE;
    case Op::Greater: return isFractional ? CmpInst::FCMP_OGT : CmpInst::ICMP_SGT;
    default: return isFractional ? CmpInst::FCMP_OGE : CmpInst::ICMP_SGE;
  }
}

}  // namespace

// Null for a node with no type.
Value* Emitter::evaluate(const Node& node) {
  const llvm::SaveAndRestore here(where_, node.location.line != 0 ? node.location : where_);
  Value* value = nullptr;
  // The link step has ruled these out, except in routines that a condition reaches through a routine value.
  if (const auto objection = isTracking_ ? objectionTo(node) : std::nullopt) {
    failBecause("the condition of a `wait until` cannot " + objection->deed);
  } else {
    value = isProbed(node) ? evaluateProbed(node) : evaluateOperation(node);
  }
  if (node.type == kNoType) return nullptr;
  return value != nullptr ? coerce(value, unit_.valueType(node.type)) : unit_.zero(node.type);
}

Value* Emitter::evaluateOperation(const Node& node) {
  switch (node.op) {
    case Op::Integer:
    case Op::Real:
    case Op::Text: return constant(node);
    case Op::Variable:
    case Op::Element: return linked_.idleLinks.include(node) ? nullptr : read(evaluatePlace(node));
    case Op::Previous: return read(*assigned_);
    case Op::Convert: {
      const Node& operand = node.operands.front();
      Value* value = evaluate(operand);
      return node.isTrusted ? value : convert(value, operand.type, node.type, node.text);
    }
    case Op::Negate:
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide: return arithmetic(node);
    case Op::Equal:
    case Op::NotEqual:
    case Op::Less:
    case Op::LessOrEqual:
    case Op::Greater:
    case Op::GreaterOrEqual: return comparison(node, Polarity::Either);
    case Op::And:
    case Op::Or: return truthOf(node);
    case Op::Not: return ir_.CreateNot(evaluate(node.operands.front()));
    case Op::Clock: return clock();
    case Op::ArrayCount:
    case Op::ArrayLow: return arrayBound(node);
    case Op::IsA: return isA(node);
    case Op::NoticeRank: return unit_.integer(linked_.hierarchy.rankOf(*node.symbol->as<Class>()));
    case Op::AddressOf: return locate(evaluatePlace(node.operands.front())).address;
    case Op::RoutineAddress: return comparatorOf(unit_, *node.symbol->as<Routine>());
    case Op::Statistic: return statistic(node);
    case Op::Create: return ir_.CreateCall(creatorOf(unit_, *node.symbol->as<Class>()), {at()});
    case Op::NewArray: return newArray(node);
    case Op::Bind: return bind(node);
    case Op::Call:
    case Op::Dispatch:
    case Op::CallValue: return call(node);
    case Op::Runtime: return runtimeCall(node);
    case Op::Block: return sequence(node);
    case Op::If: return conditional(node);
    case Op::Hooks: runHooks(node); break;
    case Op::Assign: assign(node); break;
    case Op::Label: continueAt(labels_.at(node.integer).block); break;
    case Op::GoTo: leave(labels_.at(node.integer).block, labels_.at(node.integer).depth); break;
    case Op::Poll:
      if (node.integer == 0 || unit_.isOpen()) pollInterruption();
      break;
    case Op::Return:
      if (!node.operands.empty()) ir_.CreateStore(evaluate(node.operands.front()), result_);
      leave(returned_, 0);
      break;
    case Op::Destroy: destroy(node); break;
    case Op::Reset: reset(node); break;
    case Op::WaitUntil: waitUntil(node); break;
    case Op::Protect: protect(node); break;
  }
  return nullptr;
}

// A later operand may wait, and the process may then be unwound while it owns the earlier ones.
Values Emitter::evaluateAll(llvm::ArrayRef<Node> nodes) {
  const std::size_t heldBefore = temporaries_.size();
  Values values;
  for (const Node& node : nodes) {
    values.push_back(evaluate(node));
    if (node.type.isCounted()) temporaries_.push_back({values.back(), node.type});
  }
  temporaries_.resize(heldBefore);
  return values;
}

Value* Emitter::constant(const Node& node) {
  if (node.op == Op::Text) return unit_.text(node.text);
  if (node.op == Op::Real) return llvm::ConstantFP::get(unit_.f64, node.real);
  return unit_.integer(node.integer);
}

Value* Emitter::arithmetic(const Node& node) {
  const Values operands = evaluateAll(node.operands);
  Value* left = operands.front();
  Value* right = operands.back();
  if (node.isTrusted) return ir_.CreateNSWAdd(left, right);
  if (!node.type.isFractional()) {
    return node.op == Op::Negate ? checkedArithmetic(Op::Subtract, unit_.integer(0), right)
                                 : checkedArithmetic(node.op, left, right);
  }
  switch (node.op) {
    case Op::Negate: return ir_.CreateFNeg(left);
    case Op::Add: return ir_.CreateFAdd(left, right);
    case Op::Subtract: return ir_.CreateFSub(left, right);
    case Op::Multiply: return ir_.CreateFMul(left, right);
    default: break;
  }
  Value* isDivisor = ir_.CreateFCmpUNE(right, unit_.zero(kDoubleType));
  if (isDivisor != ir_.getTrue()) {
    const std::string cause =
        node.text.empty() ? "division by zero" : fmt::format("division by zero: `{}` is 0", node.text);
    require(isDivisor, RuntimeFunction::el_fail_because, {unit_.string(cause)});
  }
  return ir_.CreateFDiv(left, right);
}

Value* Emitter::checkedArithmetic(Op op, Value* left, Value* right) {
  const auto [intrinsic, sign] = op == Op::Add        ? std::pair(llvm::Intrinsic::sadd_with_overflow, "+")
                                 : op == Op::Subtract ? std::pair(llvm::Intrinsic::ssub_with_overflow, "-")
                                                      : std::pair(llvm::Intrinsic::smul_with_overflow, "*");
  Value* outcome = ir_.CreateBinaryIntrinsic(intrinsic, left, right);
  require(ir_.CreateNot(ir_.CreateExtractValue(outcome, 1)), RuntimeFunction::el_fail_overflow,
          {left, unit_.string(sign), right});
  return ir_.CreateExtractValue(outcome, 0);
}

Value* Emitter::comparison(const Node& node, Polarity polarity) {
  if (const auto side = isTracking_ ? clockSideOf(node) : std::nullopt) {
    const Op relation = *side == 0 ? node.op : mirrored(node.op);
    Value* deadline = evaluate(node.operands[1 - *side]);
    watchClock(relation, deadline, polarity);
    return ir_.CreateFCmp(predicateOf(relation, true),
                          watchCrossing(relation, clock(), deadline, Polarity::Either), deadline);
  }
  if (Value* truth = isTracking_ ? watchedComparison(node) : nullptr) return truth;
  const Values operands = evaluateAll(node.operands);
  const bool isFractional = node.operands.front().type.isFractional();
  llvm::Type* compared = isFractional ? unit_.f64 : unit_.i64;
  Value* left = coerce(operands.front(), compared);
  Value* right = coerce(operands.back(), compared);
  if (isFractional) left = watchCrossing(node.op, left, right, polarity);
  Value* truth = ir_.CreateCmp(predicateOf(node.op, isFractional), left, right);
  releaseAll(operands, {node.operands.front().type, node.operands.back().type});
  return truth;
}

// Null unless the left side is a whole variable. Its sleeper need wake only when the comparison changes, as
// the right side is watched in its own right.
Value* Emitter::watchedComparison(const Node& node) {
  const Node& left = node.operands.front();
  const Variable* variable = left.op == Op::Variable ? left.symbol->as<Variable>() : nullptr;
  if (variable == nullptr || !variable->type.isWhole() || !left.type.isWhole() ||
      linked_.conditions.interestIn(*variable) != Interest::Changes) {
    return nullptr;
  }
  // A condition has no effects, so the cell stays good.
  const Cell cell = locate(evaluatePlace(left));
  Value* value = load(cell);
  Value* limit = evaluate(node.operands.back());
  Value* lowest = unit_.integer(INT64_MIN);
  Value* highest = unit_.integer(INT64_MAX);
  // The last value that compares as those below the limit do, and the first that compares as those above it.
  const bool limitIsAsBelow = node.op == Op::LessOrEqual || node.op == Op::Greater;
  const bool limitIsAsAbove = node.op == Op::GreaterOrEqual || node.op == Op::Less;
  Value* lastBelow = limitIsAsBelow ? limit : ir_.CreateSub(limit, unit_.integer(1));
  Value* firstAbove = limitIsAsAbove ? limit : ir_.CreateAdd(limit, unit_.integer(1));
  Value* isBelow = limitIsAsBelow ? ir_.CreateICmpSLE(value, limit) : ir_.CreateICmpSLT(value, limit);
  Value* isAbove = limitIsAsAbove ? ir_.CreateICmpSGE(value, limit) : ir_.CreateICmpSGT(value, limit);
  Value* low = ir_.CreateSelect(isBelow, lowest, ir_.CreateSelect(isAbove, firstAbove, limit));
  Value* high = ir_.CreateSelect(isBelow, lastBelow, ir_.CreateSelect(isAbove, highest, limit));
  callRuntime(RuntimeFunction::el_watch_beyond, {watchesOf(*variable, cell.holder), low, high});
  return ir_.CreateICmp(predicateOf(node.op, false), value, limit);
}

Value* Emitter::truthOf(const Node& node) {
  Block* ifTrue = newBlock("true");
  Block* ifFalse = newBlock("false");
  test(node, ifTrue, ifFalse, Polarity::Either);
  Merge merge(*this, {kBooleanType});
  continueAt(ifTrue);
  merge.add({ir_.getTrue()});
  continueAt(ifFalse);
  merge.add({ir_.getFalse()});
  return merge.finish().front();
}

void Emitter::test(const Node& node, Block* ifTrue, Block* ifFalse, Polarity polarity) {
  if (node.op == Op::And || node.op == Op::Or) {
    Block* second = newBlock("second");
    test(node.operands.front(), node.op == Op::And ? second : ifTrue, node.op == Op::And ? ifFalse : second,
         polarity);
    continueAt(second);
    test(node.operands.back(), ifTrue, ifFalse, polarity);
  } else if (node.op == Op::Not) {
    if (polarity != Polarity::Either)
      polarity = polarity == Polarity::ToTrue ? Polarity::ToFalse : Polarity::ToTrue;
    test(node.operands.front(), ifFalse, ifTrue, polarity);
  } else if (node.op == Op::Block) {
    for (const Node& step : llvm::ArrayRef(node.operands).drop_back()) execute(step);
    test(node.operands.back(), ifTrue, ifFalse, polarity);
  } else {
    const bool isWatched = isTracking_ && node.op >= Op::Equal && node.op <= Op::GreaterOrEqual;
    const llvm::SaveAndRestore here(where_, node.location.line != 0 ? node.location : where_);
    ir_.CreateCondBr(isWatched ? comparison(node, polarity) : evaluate(node), ifTrue, ifFalse);
  }
}

Value* Emitter::conditional(const Node& node) {
  const bool hasValue = node.type != kNoType;
  Block* then = newBlock("then");
  Block* otherwise = newBlock("else");
  test(node.operands.front(), then, otherwise, Polarity::Either);
  Merge merge(*this, hasValue ? std::vector{node.type} : std::vector<Type>{});
  for (const auto& [block, index] : {std::pair(then, 1U), std::pair(otherwise, 2U)}) {
    continueAt(block);
    if (hasValue) {
      // A branch with no value is one that fails.
      Value* value = evaluate(node.operands[index]);
      merge.add({value != nullptr ? value : unit_.zero(node.type)});
    } else {
      if (index < node.operands.size()) execute(node.operands[index]);
      merge.add({});
    }
  }
  const Values merged = merge.finish();
  return hasValue ? merged.front() : nullptr;
}

Value* Emitter::sequence(const Node& node) {
  const bool hasValue = node.type != kNoType;
  for (const Node& step : llvm::ArrayRef(node.operands).drop_back(hasValue ? 1 : 0)) execute(step);
  return hasValue ? evaluate(node.operands.back()) : nullptr;
}

}  // namespace elapse
