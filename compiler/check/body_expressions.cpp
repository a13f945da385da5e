// Expressions and conditions.
#include <charconv>
#include <cmath>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using namespace build;
using ast::ExprKind;

constexpr Op opOf(ast::Relation relation) {
  return static_cast<Op>(static_cast<int>(Op::Equal) + static_cast<int>(relation));
}
static_assert(opOf(ast::Relation::GreaterOrEqual) == Op::GreaterOrEqual,
              "the two lists are in the same order");

bool isNull(const Node& value) {
  return value.op == Op::Integer && value.integer == 0 && value.type.isWhole();
}
bool isHandle(Type type) { return type.is(Mode::Reference) || type.is(Mode::Pointer) || type.isArray(); }

std::size_t charactersIn(const std::string& text) {
  std::size_t count = 0;
  for (const char byte : text) count += (byte & 0xC0) != 0x80 ? 1 : 0;
  return count;
}

// Programs whose background mode is integer keep characters in integers. A digit is more likely a mistake.
Node asCharacterIfMeant(Node value, Type other, const Background& background) {
  const bool isLetter = value.op == Op::Text && charactersIn(value.text) == 1 &&
                        std::isdigit(static_cast<unsigned char>(value.text[0])) == 0;
  return isLetter && other.isWhole() && background.type.isWhole() ? convert(std::move(value), kAlphaType)
                                                                  : std::move(value);
}

// One of two classes can hold an object of the other, now or through a class with both as ancestors.
bool mayOverlap(const Program& program, const Class& one, const Class& other) {
  if (one.descendsFrom(other) || other.descendsFrom(one)) return true;
  for (const auto& module : program.modules) {
    for (const auto& symbol : module->symbols) {
      const auto* third = symbol->as<Class>();
      if (third != nullptr && third->descendsFrom(one) && third->descendsFrom(other)) return true;
    }
  }
  return false;
}

bool signaturesAgree(const Signature* one, const Signature* other) {
  if (one == nullptr || other == nullptr) return true;
  const auto agree = [](const std::vector<Type>& left, const std::vector<Type>& right) {
    return std::equal(left.begin(), left.end(), right.begin(), right.end(), [](Type from, Type to) {
      return from.mode == Mode::None || to.mode == Mode::None || isConvertible(from, to);
    });
  };
  const bool statesArguments = !other->given.empty() || !other->yielding.empty();
  return (other->result.mode == Mode::None || isConvertible(one->result, other->result)) &&
         (!statesArguments || (agree(one->given, other->given) && agree(one->yielding, other->yielding)));
}

std::string adviceOnConversion(Type from, Type to) {
  if (from.isArray() && !to.isArray()) return "give it all its subscripts";
  if (from.isNumber() && to.is(Mode::Text))
    return from.isWhole() ? "convert it with `itot.f`" : "convert it with `rtot.f`";
  if (from.is(Mode::Text) && to.isNumber())
    return to.isWhole() ? "convert it with `ttoi.f`" : "convert it with `ttor.f`";
  if (to.is(Mode::Boolean)) return "compare it with something, as in `X > 0`";
  if (from.is(Mode::Reference) && to.isFractional()) return "keep it in a reference or an integer variable";
  return "check the modes in their `define`s";
}

}  // namespace

Node Body::value(const ast::Expr& expr) {
  Node checked = unlocatedValue(expr);
  if (checked.location.file == nullptr) checked.location = expr.location;
  return checked;
}

Node Body::value(const ast::Expr& expr, Type wanted) {
  return coerce(wanted.isArray() ? whole(expr) : value(expr), wanted, expr);
}

Node Body::whole(const ast::Expr& expr) {
  if (expr.kind != ExprKind::Path) return value(expr);
  Resolved resolved = resolve(expr, {});
  return fetch(resolved, Purpose::Whole);
}

Node Body::condition(const ast::Expr& expr) { return value(expr, kBooleanType); }
Node Body::number(const ast::Expr& expr) { return requireNumber(value(expr), expr); }

Node Body::requireNumber(Node value, const ast::Expr& source) {
  if (value.type.isNumber() || value.type.isError()) return value;
  if (value.type.is(Mode::Alpha) || value.type.is(Mode::Pointer))
    return convert(std::move(value), kIntegerType);
  return coerce(std::move(value), kDoubleType, source);
}

Node Body::unlocatedValue(const ast::Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Missing:
    case ExprKind::Invalid: return invalid();
    case ExprKind::Integer:
    case ExprKind::Real: return literal(expr);
    case ExprKind::Text: return text(expr.text);
    case ExprKind::Star:
      diagnostics_.error(expr.location, "star-as-value", "`*` is not a value")
          .hint("it stands for the subscripts of a whole array");
      return invalid();
    case ExprKind::Use: {
      Node result = invalid();
      expandMacro(expr, [&](const ast::Expr& inner) { result = value(inner); });
      return result;
    }
    case ExprKind::Path:
    case ExprKind::Apply:
    case ExprKind::Routine: {
      Resolved resolved = resolve(expr, {});
      Node fetched = fetch(resolved, Purpose::Value);
      if (!fetched.type.is(Mode::None)) return fetched;
      diagnostics_.error(expr.location, "no-result", "`{}` returns no value", ast::spell(*resolved.head))
          .hint("use `call`");
      return invalid();
    }
    case ExprKind::Negate: return negated(expr);
    case ExprKind::Add:
    case ExprKind::Subtract:
    case ExprKind::Multiply:
    case ExprKind::Divide:
    case ExprKind::Power: return binary(expr);
    case ExprKind::Compare: return chain(expr);
    case ExprKind::And:
    case ExprKind::Or: {
      Node result = condition(expr.operands.front());
      for (const ast::Expr& operand : std::span(expr.operands).subspan(1)) {
        result = node(expr.kind == ExprKind::And ? Op::And : Op::Or, kBooleanType, std::move(result),
                      condition(operand));
      }
      return result;
    }
    case ExprKind::Not: return negation(condition(expr.operands.front()));
    case ExprKind::IsTrue: return condition(expr.operands.front());
    case ExprKind::IsEmpty:
    case ExprKind::IsIn: return setTest(expr);
    case ExprKind::IsA: return classTest(expr);
    case ExprKind::DataEnded: return runtime(RuntimeFunction::el_data_is_ended, kBooleanType);
    case ExprKind::CardIsNew: return runtime(RuntimeFunction::el_card_is_new, kBooleanType);
    case ExprKind::IsExternal: return externalTest(expr);
    case ExprKind::ModeIs:
      return compare(Op::Equal, runtime(RuntimeFunction::el_next_field_mode, kIntegerType),
                     integer(expr.text == "integer" ? 1
                             : expr.text == "real"  ? 2
                                                    : 3));
  }
  return invalid();
}

Node Body::literal(const ast::Expr& expr) {
  if (expr.kind == ExprKind::Real) {
    const double fraction = std::strtod(expr.text.c_str(), nullptr);
    if (std::isfinite(fraction)) return real(fraction);
  } else if (std::int64_t count = 0;
             std::from_chars(expr.text.data(), expr.text.data() + expr.text.size(), count).ec ==
             std::errc{}) {
    return integer(count);
  }
  diagnostics_
      .error(expr.location, "number-too-large", "this number is too large for {}",
             expr.kind == ExprKind::Real ? "a double" : "an integer")
      .hint(expr.kind == ExprKind::Real ? "the largest is `rinf.c`, about 1.8e308"
                                        : "the largest is `inf.c`, about 9.2e18; add `.0` for a double");
  return invalid();
}

Node Body::negated(const ast::Expr& expr) {
  const ast::Expr& inner = expr.operands.front();
  if (inner.kind == ExprKind::Integer && inner.text == "9223372036854775808") return integer(INT64_MIN);
  Node operand = number(inner);
  if (operand.type.isError()) return operand;
  if (operand.op == Op::Real) return real(-operand.real);
  if (operand.op == Op::Integer && operand.integer != INT64_MIN) return integer(-operand.integer);
  const Type type = operand.type.isWhole() ? kIntegerType : kDoubleType;
  return node(Op::Negate, type, convert(std::move(operand), type));
}

Node Body::binary(const ast::Expr& expr) {
  Node left = value(expr.operands[0]);
  Node right = value(expr.operands[1]);
  if (left.type.isError() || right.type.isError()) return invalid();
  const bool joins = left.type.is(Mode::Text) || right.type.is(Mode::Text) ||
                     (isTextual(left.type) && isTextual(right.type));
  if (expr.kind == ExprKind::Add && joins) {
    return runtime(RuntimeFunction::el_concat, kTextType,
                   coerce(std::move(left), kTextType, expr.operands[0]),
                   coerce(std::move(right), kTextType, expr.operands[1]));
  }
  left = requireNumber(std::move(left), expr.operands[0]);
  right = requireNumber(std::move(right), expr.operands[1]);
  if (left.type.isError() || right.type.isError()) return invalid();
  if (expr.kind == ExprKind::Power) {
    return runtime(RuntimeFunction::el_power, kDoubleType, convert(std::move(left), kDoubleType),
                   convert(std::move(right), kDoubleType));
  }
  const Op op = expr.kind == ExprKind::Add        ? Op::Add
                : expr.kind == ExprKind::Subtract ? Op::Subtract
                : expr.kind == ExprKind::Multiply ? Op::Multiply
                                                  : Op::Divide;
  Node result = arithmetic(op, std::move(left), std::move(right));
  if (op == Op::Divide) result.text = ast::spell(expr.operands[1]);
  return result;
}

// `A < B < C` evaluates B once, and C only if need be.
Node Body::chain(const ast::Expr& expr) {
  Node left = value(expr.operands.front());
  Node result;
  for (std::size_t index = 0; index < expr.relations.size(); ++index) {
    Node right = value(expr.operands[index + 1]);
    Node next;
    if (index + 1 < expr.relations.size()) {
      Nodes steps;
      // The clock stays in view, so that `wait until` can solve for it.
      next = right.op == Op::Clock ? right : pin(std::move(right), steps);
      right = after(std::move(steps), next);
    }
    Node link = related(opOf(expr.relations[index]), std::move(left), std::move(right), expr.location);
    result = index == 0 ? std::move(link) : both(std::move(result), std::move(link));
    left = std::move(next);
  }
  return result;
}

Node Body::related(Op relation, Node left, Node right, Location location) {
  right = asCharacterIfMeant(std::move(right), left.type, background_);
  const Type one = left.type;
  const Type other = right.type;
  if (one.isError() || other.isError()) return invalid();
  const auto as = [&](Type type) {
    return compare(relation, convert(std::move(left), type), convert(std::move(right), type));
  };
  if (one.isNumber() && other.isNumber())
    return as(one.isWhole() && other.isWhole() ? kIntegerType : kDoubleType);
  if (isTextual(one) && isTextual(other) && !(one.is(Mode::Alpha) && other.is(Mode::Alpha))) {
    return compare(relation,
                   runtime(RuntimeFunction::el_text_compare, kIntegerType,
                           convert(std::move(left), kTextType), convert(std::move(right), kTextType)),
                   integer(0));
  }
  const auto isWordSized = [](Type type) { return type.isWhole() || isHandle(type) || type.is(Mode::Alpha); };
  const bool isEquality = relation == Op::Equal || relation == Op::NotEqual;
  const bool areUnrelated = one.is(Mode::Reference) && other.is(Mode::Reference) &&
                            !mayOverlap(checker_.program, *one.referent, *other.referent);
  const bool isArrayAndNumber = (one.isArray() && other.isWhole() && !isNull(right)) ||
                                (other.isArray() && one.isWhole() && !isNull(left));
  if (isWordSized(one) && isWordSized(other) && !areUnrelated && !isArrayAndNumber) return as(kIntegerType);
  if (isEquality && (one.is(Mode::Boolean) || one.is(Mode::Subprogram)) &&
      (other.is(one.mode) || (isNull(right) && !one.is(Mode::Boolean)))) {
    return as(one);
  }
  if (isEquality && other.is(Mode::Subprogram) && isNull(left)) return as(other);
  Diagnostic& error = diagnostics_.error(location, "not-comparable", "cannot compare {} with {}{}",
                                         describe(one), describe(other), one == other ? " by size" : "");
  error.hint(one.is(Mode::Boolean) || other.is(Mode::Boolean) ? "a boolean is a condition by itself"
                                                              : adviceOnConversion(one, other));
  if (one.is(Mode::Reference) && right.op == Op::Variable && right.operands.empty())
    hintAtUndeclared(error, ast::Name{right.symbol->name, right.symbol->location});
  return invalid();
}

Node Body::classTest(const ast::Expr& expr) {
  Node subject = value(expr.operands.front());
  const Class* wanted = names_.requireClass(*expr.path);
  if (!subject.type.is(Mode::Reference))
    subject = coerce(std::move(subject), kPointerType, expr.operands.front());
  if (wanted == nullptr || subject.type.isError()) return invalid();
  if (!wanted->isPermanent()) return isA(std::move(subject), *wanted);
  diagnostics_
      .error(expr.location, "permanent-has-no-reference",
             "{} is permanent, so it has numbers and no references", wanted->name)
      .hint(fmt::format("test `1 <= X <= n.{}`", wanted->name));
  return invalid();
}

Node Body::coerce(Node value, Type wanted, const ast::Expr& source) {
  value = asCharacterIfMeant(std::move(value), wanted, background_);
  const Type type = value.type;
  if (type == wanted) return value;
  const bool takesNull = isHandle(wanted) || wanted.is(Mode::Subprogram);
  bool fits = isConvertible(type, wanted) || (isNull(value) && takesNull);
  if (fits && type.is(Mode::Reference) && wanted.is(Mode::Reference))
    fits = mayOverlap(checker_.program, *type.referent, *wanted.referent);
  if (value.op == Op::Integer && type.isWhole() && !isNull(value) && isHandle(wanted) &&
      !wanted.is(Mode::Pointer))
    fits = false;
  if (value.op == Op::Text && wanted.is(Mode::Alpha) && charactersIn(value.text) > 1) fits = false;
  if (fits && type.is(Mode::Subprogram) && !signaturesAgree(type.signature, wanted.signature)) {
    diagnostics_
        .error(source.location, "signature-mismatch", "`{}` doesn't take and give what this subprogram must",
               ast::spell(source))
        .hint("compare their arguments and results");
    return invalid();
  }
  if (fits) {
    // Only a conversion that can fail needs the words for its message.
    const bool canFail = isHandle(wanted) && !isNull(value);
    return convert(std::move(value), wanted, canFail ? ast::spell(source) : "");
  }
  Diagnostic& error = diagnostics_.error(source.location, "wrong-mode", "`{}` is {}, but {} is needed here",
                                         ast::spell(source), describe(type),
                                         wanted.is(Mode::Boolean) ? "a condition"
                                         : wanted == kDoubleType  ? "a number"
                                                                  : describe(wanted));
  error.hint(adviceOnConversion(type, wanted));
  hintAtUndeclared(error, source);
  return invalid();
}

void Body::hintAtUndeclared(Diagnostic& diagnostic, const ast::Expr& expr) {
  if (expr.kind == ExprKind::Path && !expr.path->owner) hintAtUndeclared(diagnostic, expr.path->name);
}

void Body::hintAtUndeclared(Diagnostic& diagnostic, const ast::Name& name) {
  Local* local = findLocal(name);
  if (local == nullptr || !local->isImplicit) return;
  const std::string near = names_.nearest(local->name, candidateNames());
  diagnostic.hint(fmt::format("`{}` is not declared, so it has the background mode; {}", local->name.text,
                              near.empty() ? "give it a `define`" : "did you mean `" + near + "`?"));
  if (const std::string word = foldCase(name.text); word == "null" || word == "nil" || word == "none")
    diagnostic.hint("a reference to nothing is written `0`");
  // One message is enough for one missing `define`.
  local->isImplicit = false;
  local->symbol = &makeLocal(local->name, kErrorType, false);
}

Node Body::comparison(const Class& member, const std::vector<ast::RankKey>& keys) {
  const Variable& object = *checker_.program.processObject;
  const bool ranksObjects = member.descendsFrom(*object.owner);
  const Class& ranked = ranksObjects ? *member.routine->owner : member;
  const auto pathTo = [](ast::Path path) {
    return ast::Expr{.kind = ExprKind::Path,
                     .location = path.name.location,
                     .path = std::make_shared<ast::Path>(std::move(path))};
  };
  Nodes steps;
  std::vector<ast::Expr> sides;
  for (std::size_t side = 0; side < 2; ++side) {
    const ast::Name name{side == 0 ? "the new member" : "the other member", routine_.location};
    const Variable& named = makeLocal(name, ranked.isPermanent() ? kIntegerType : referenceTo(ranked), false);
    Node given = variable(*routine_.locals[side]);
    Node compared = build::convert(
        ranksObjects ? attribute(object, std::move(given), name.text) : std::move(given), named.type);
    // Only members are ever compared, so their class needs no check.
    if (!ranksObjects && compared.op == Op::Convert) compared.isTrusted = true;
    steps.push_back(build::assign(variable(named), std::move(compared)));
    addLocal(name, named);
    sides.push_back(pathTo({name}));
  }
  for (const ast::RankKey& key : keys) {
    const Location location = key.attribute.name.location;
    const auto keyOfSide = [&](const ast::Expr& side) {
      return pin(
          value({.kind = ExprKind::Apply, .location = location, .operands = {pathTo(key.attribute), side}}),
          steps);
    };
    const Node first = keyOfSide(sides[0]);
    if (first.type.isError()) continue;
    const Node second = keyOfSide(sides[1]);
    const auto ordered = [&](Op relation) {
      const bool isFlag = first.type.is(Mode::Boolean);
      const auto rank = [&](const Node& flag) {
        return isFlag ? choose(flag, integer(1), integer(0)) : flag;
      };
      return related(relation, rank(first), rank(second), location);
    };
    steps.push_back(ifThen(ordered(Op::NotEqual),
                           node(Op::Return, kNoType, ordered(key.highFirst ? Op::Greater : Op::Less))));
  }
  steps.push_back(node(Op::Return, kNoType, boolean(false)));
  return blockOf(std::move(steps));
}

}  // namespace elapse
