#include "compiler/check/slot_constants.h"

#include <cmath>

#include "compiler/check/body.h"

namespace elapse {
namespace {

// Holds any integer exactly. Not a number unless the node is constant arithmetic.
long double folded(const Node& node) {
  const auto operand = [&node](std::size_t index) { return folded(node.operands[index]); };
  long double result = NAN;
  switch (node.op) {
    case Op::Integer: return node.type.isWhole() ? node.integer : result;
    case Op::Real: return node.real;
    case Op::Convert:
      return node.type.isFractional() ? static_cast<double>(operand(0)) : std::round(operand(0));
    case Op::Negate: return -operand(0);
    case Op::Add: result = operand(0) + operand(1); break;
    case Op::Subtract: result = operand(0) - operand(1); break;
    case Op::Multiply: result = operand(0) * operand(1); break;
    case Op::Divide: result = operand(0) / operand(1); break;
    default: break;
  }
  return node.type.isWhole() ? result : static_cast<double>(result);
}

}  // namespace

bool holdsNamedConstant(const Slot& slot, const Tokens& tokens) {
  return (slot.kind == SlotKind::Number || slot.kind == SlotKind::Text) && tokens.size() == 1 &&
         tokens.front().kind == TokenKind::Word;
}

std::optional<Tokens> literalFor(const Slot& slot, const Token& name, Body& user) {
  const auto path = std::make_shared<const ast::Path>(ast::Path{{name.text, name.location, name.scope}});
  const Node value = user.value({.kind = ast::ExprKind::Path, .location = name.location, .path = path});
  const auto token = [&name](TokenKind kind, std::string text) {
    return Token{kind, false, std::move(text), name.location, name.scope};
  };
  if (slot.kind == SlotKind::Text)
    return value.op == Op::Text ? std::optional(Tokens{token(TokenKind::Text, value.text)}) : std::nullopt;
  const long double number = folded(value);
  if (!std::isfinite(number)) return std::nullopt;
  Tokens literal;
  if (number < 0) literal.push_back(token(TokenKind::Symbol, "-"));
  literal.push_back(
      value.type.isWhole()
          ? token(TokenKind::Integer, fmt::format("{:.0f}", std::fabs(number)))
          : token(TokenKind::Real, fmt::format("{:#}", std::fabs(static_cast<double>(number)))));
  return literal;
}

std::optional<Match> withLiterals(const Match& match, Body& user) {
  std::optional<Match> changed;
  for (std::size_t index = 0; index < match.slots.size(); ++index) {
    const Slot& slot = match.prototype->slots[index];
    for (std::size_t position = 0; position < match.slots[index].size(); ++position) {
      const Tokens& tokens = match.slots[index][position];
      if (!holdsNamedConstant(slot, tokens)) continue;
      if (!changed) changed = match;
      changed->slots[index][position] = literalFor(slot, tokens.front(), user).value_or(tokens);
    }
  }
  return changed;
}

}  // namespace elapse
