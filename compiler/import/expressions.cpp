#include <algorithm>
#include <charconv>
#include <utility>

#include "compiler/import/refusal.h"
#include "compiler/import/translator.h"
#include "compiler/source/spelling.h"

namespace elapse::viskit {
namespace {

using Kind = Expr::Kind;

Code integer(const Expr& literal) {
  std::string digits = literal.text;
  std::erase_if(digits, [](char c) { return c == '_' || c == 'l' || c == 'L'; });
  const bool isHexadecimal = foldCase(digits).starts_with("0x");
  const int base = isHexadecimal ? 16 : digits.starts_with('0') ? 8 : 10;
  std::int64_t number = 0;
  const char* end = digits.data() + digits.size();
  const auto result = std::from_chars(digits.data() + (isHexadecimal ? 2 : 0), end, number, base);
  if (result.ptr != end || result.ec != std::errc())
    error(literal.spot.where(), "java-number", "`{}` is not a number that Java can hold", literal.text);
  // These give an int's bits, with the sign among them.
  if (base != 10 && !foldCase(literal.text).ends_with('l') && number > INT32_MAX && number <= UINT32_MAX)
    return {std::to_string(static_cast<std::int32_t>(number)), {Base::Integer}, Level::Sign};
  return {std::to_string(number), {Base::Integer}};
}

Code real(const Expr& literal) {
  std::string digits = foldCase(literal.text);
  std::erase(digits, '_');
  double number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc()) {
    error(literal.spot.where(), "java-number", "`{}` is not a number that Java can hold", literal.text);
  }
  const std::string text = fmt::format("{}", digits.ends_with('f') ? static_cast<float>(number) : number);
  return {text.find_first_of(".e") == std::string::npos ? text + ".0" : text, {Base::Double}};
}

bool isConstant(const Expr& expr) {
  if (expr.kind == Kind::Prefix)
    return expr.text == "-" &&
           (expr.operands[0].kind == Kind::Integer || expr.operands[0].kind == Kind::Real);
  return expr.kind <= Kind::String ||
         (expr.kind == Kind::Name && (expr.text == "true" || expr.text == "false"));
}

bool isNonZeroNumeral(const std::string& text) {
  return text.find_first_not_of("0123456789.") == std::string::npos &&
         text.find_first_of("123456789") != std::string::npos;
}

Code infix(const Code& left, std::string_view sign, const Code& right, Type type, Level level) {
  // Relations would chain, so neither side of one may be another.
  const auto tighter = static_cast<Level>(static_cast<int>(level) + 1);
  return {
      fmt::format("{} {} {}", left.at(level == Level::Relation ? tighter : level), sign, right.at(tighter)),
      type, level, left.isHarmless && right.isHarmless};
}

Code applied(std::string_view function, const Code& left, const Code& right, Type type, bool canFail) {
  return {fmt::format("{}({}, {})", function, left.text, right.text), type, Level::Operand,
          left.isHarmless && right.isHarmless && !canFail};
}

Code arithmetic(char operation, const Code& left, const Code& right) {
  const bool isWhole = left.type.is(Base::Integer) && right.type.is(Base::Integer);
  const Type type{isWhole ? Base::Integer : Base::Double};
  const bool mayBeZero = !isNonZeroNumeral(right.text);
  if (operation == '%')
    return applied(isWhole ? "mod.f" : "Remainder", left, right, type, isWhole && mayBeZero);
  if (operation == '/' && isWhole) return applied("div.f", left, right, type, mayBeZero);
  if (operation == '/' && mayBeZero) return applied("Quotient", left, right, type, false);
  return infix(left, {&operation, 1}, right, type,
               operation == '+' || operation == '-' ? Level::Sum : Level::Product);
}

}  // namespace

std::string dottedName(const Expr& expr) {
  if (expr.kind == Kind::Name) return expr.text;
  const std::string front = expr.kind == Kind::Member ? dottedName(expr.operands[0]) : "";
  return front.empty() ? "" : front + '.' + expr.text;
}

Code Translator::value(const Expr& expr) {
  switch (expr.kind) {
    case Kind::Integer: return integer(expr);
    case Kind::Real: return real(expr);
    case Kind::String: return {quoted(expr.text, expr.spot.where()), {Base::Text}};
    case Kind::Name: return name(expr);
    case Kind::Member: return member(expr);
    case Kind::Call:
    case Kind::MethodCall: return call(expr);
    case Kind::Index:
      if (className(expr.operands[0]) == "SEED") {
        return {"Congruential_Seed(" + valueAs(expr.operands[1], {Base::Integer}).text + ')',
                {Base::Integer}};
      }
      return index(value(expr.operands[0]), expr.operands[1]);
    case Kind::Prefix:
      if (expr.text.size() == 1) return prefix(expr);
      break;
    case Kind::Binary: {
      const Code left = value(expr.operands[0]);
      return binary(expr.text, left, value(expr.operands[1]), expr.spot);
    }
    case Kind::Conditional: return conditional(expr);
    case Kind::Cast: return cast(expr);
    case Kind::NewObject: return newObject(expr, {});
    case Kind::NewArray: return newArray(expr);
    case Kind::Elements:
      if (expr.type.name.empty())
        error(expr.spot.where(), "java-type", "these elements need a type, as in `new int[] {{1, 2}}`");
      return elements(expr, resolve(expr.type));
    case Kind::Postfix:
    case Kind::Assignment: break;
  }
  error(expr.spot.where(), "java-construct",
        "`{}` inside an expression cannot be imported; make it a statement of its own", expr.text);
}

void Translator::require(const Code& code, Type wanted, Spot spot) {
  if (!fits(code.type, wanted))
    error(spot.where(), "java-type", "this is {}, but {} is needed", describe(code.type), describe(wanted));
}

Code Translator::valueAs(const Expr& expr, Type wanted) {
  // An array of whole numbers may be written where weights or values are wanted.
  const bool takesWantedType = expr.kind == Kind::Elements && wanted.rank > 0 &&
                               (expr.type.name.empty() || (expr.type.rank == wanted.rank &&
                                                           fits({resolve(expr.type).base}, {wanted.base})));
  Code code = takesWantedType                ? elements(expr, wanted)
              : expr.kind == Kind::NewObject ? newObject(expr, wanted)
                                             : value(expr);
  require(code, wanted, expr.spot);
  if (hoist_ != nullptr && isConstant(expr)) {
    code.type = wanted;
    return {(*hoist_)(label_, code), wanted};
  }
  return code;
}

Code Translator::setting(const Expr& expr, Type wanted, const std::string& label, const Hoist& hoist) {
  hoist_ = &hoist;
  label_ = label;
  Code code = valueAs(expr, wanted);
  hoist_ = nullptr;
  return code;
}

Code Translator::labelled(const Expr& expr, Type wanted, const std::string& part) {
  const std::string outer = std::exchange(label_, label_ + '.' + part);
  Code code = valueAs(expr, wanted);
  label_ = outer;
  return code;
}

Variable* Translator::lookUp(const std::string& name) {
  for (Local& local : locals_) {
    if (local.isInScope && local.variable.javaName == name) return &local.variable;
  }
  return graph_.member(name);
}

Code Translator::name(const Expr& expr) {
  if (expr.text == "true" || expr.text == "false") return {expr.text, {Base::Boolean}};
  if (expr.text == "null") return {"0", {Base::Null}};
  if (Variable* variable = lookUp(expr.text))
    return {variable->name, variable->type, Level::Operand, true, variable};
  std::vector<std::string> known;
  for (const Local& local : locals_) known.push_back(local.variable.javaName);
  for (const auto* group : {&graph_.parameters, &graph_.state}) {
    for (const Variable& variable : *group) known.push_back(variable.javaName);
  }
  const std::string near = nearestName(expr.text, known);
  error(expr.spot.where(), "java-name",
        "`{}` is not a parameter, state variable, argument or local variable here{}", expr.text,
        near.empty() || near == expr.text ? "" : "; did you mean `" + near + "`?");
}

Code Translator::member(const Expr& expr) {
  static const std::map<std::string, Code, std::less<>> kConstants{
      {"Math.PI", {"pi.c", {Base::Double}}},
      {"Math.E", {"exp.c", {Base::Double}}},
      {"Double.NaN", {"Not_A_Number", {Base::Double}}},
      {"Double.POSITIVE_INFINITY", {"Infinity", {Base::Double}}},
      {"Double.NEGATIVE_INFINITY", {"-Infinity", {Base::Double}, Level::Sign}},
      {"Double.MAX_VALUE", {"rinf.c", {Base::Double}}},
      {"Integer.MAX_VALUE", {"2147483647", {Base::Integer}}},
      {"Integer.MIN_VALUE", {"-2147483648", {Base::Integer}, Level::Sign}},
      {"Long.MAX_VALUE", {"inf.c", {Base::Integer}}},
      {"Boolean.TRUE", {"true", {Base::Boolean}}},
      {"Boolean.FALSE", {"false", {Base::Boolean}}}};
  const std::string owner = className(expr.operands[0]);
  if (Variable* own = owner == "this" ? graph_.member(expr.text) : nullptr)
    return {own->name, own->type, Level::Operand, true, own};
  if (const auto known = kConstants.find(owner + '.' + expr.text); known != kConstants.end())
    return known->second;
  if (!owner.empty())
    error(expr.spot.where(), "java-class", "Java's `{}` cannot be imported", dottedName(expr));
  const Code array = value(expr.operands[0]);
  if (array.type.rank == 0 || expr.text != "length") {
    error(expr.spot.where(), "java-construct", "the field `{}` of {} cannot be imported", expr.text,
          describe(array.type));
  }
  return {"dim.f(" + array.text + ')', {Base::Integer}, Level::Operand, array.isHarmless};
}

Code Translator::index(Code array, const Expr& position) {
  if (array.type.rank == 0)
    error(position.spot.where(), "java-type", "{} cannot be indexed", describe(array.type));
  if (array.variable == nullptr)
    error(position.spot.where(), "java-construct", "only an array in a variable can be indexed");
  const std::string subscript = valueAs(position, {Base::Integer}).text;
  const bool isRow = array.text.ends_with(')');
  if (isRow)
    array.text.resize(
        array.text.find('*', array.text.size() - 3 * static_cast<std::size_t>(array.type.rank)));
  array.text += (isRow ? "" : "(") + subscript;
  array.type = array.type.element();
  for (int level = 0; level < array.type.rank; ++level) array.text += ", *";
  array.text += ')';
  array.isHarmless = false;
  return array;
}

Code Translator::prefix(const Expr& expr) {
  const Code operand = value(expr.operands[0]);
  if (expr.text == "!") {
    require(operand, {Base::Boolean}, expr.spot);
    return {"not " + operand.at(Level::Operand), operand.type, Level::Not, operand.isHarmless};
  }
  require(operand, {Base::Double}, expr.spot);
  return {expr.text + operand.at(Level::Operand), {operand.type.base}, Level::Sign, operand.isHarmless};
}

Code Translator::asText(const Code& code, Spot spot) {
  if (code.type.is(Base::Text)) return code;
  const std::string_view function = code.type.is(Base::Integer)   ? "itot.f"
                                    : code.type.is(Base::Double)  ? "Number_Wording"
                                    : code.type.is(Base::Boolean) ? "Truth_Wording"
                                    : code.type.is(Base::Entity)  ? "Object_Wording"
                                                                  : "";
  if (function.empty())
    error(spot.where(), "java-construct", "{} as a string cannot be imported", describe(code.type));
  return {fmt::format("{}({})", function, code.text), {Base::Text}, Level::Operand, code.isHarmless};
}

Code Translator::binary(const std::string& operation, const Code& left, const Code& right, Spot spot) {
  constexpr Type kTruth{Base::Boolean};
  const auto both = [&](Base base) { return left.type.is(base) && right.type.is(base); };
  const bool areNumbers = left.type.isNumber() && right.type.isNumber();
  const char first = operation.front();
  if (first == '+' && (left.type.is(Base::Text) || right.type.is(Base::Text))) {
    return infix(asText(left, spot), "+", asText(right, spot), {Base::Text}, Level::Sum);
  }
  if (areNumbers && std::string_view("+-*/%").find(first) != std::string_view::npos)
    return arithmetic(first, left, right);
  if (areNumbers && (first == '<' || first == '>'))
    return infix(left, operation, right, kTruth, Level::Relation);
  if (first == '=' || first == '!') {
    if (both(Base::Text)) {
      const Code same = applied("Same_Text", left, right, kTruth, false);
      return first == '=' ? same : Code{"not " + same.text, kTruth, Level::Not, same.isHarmless};
    }
    if (fits(left.type, right.type) || fits(right.type, left.type))
      return infix(left, first == '=' ? "=" : "<>", right, kTruth, Level::Relation);
  }
  // `&` and `|` evaluate both sides, which `and` and `or` may not.
  if (both(Base::Boolean) && (operation.size() == 2 || right.isHarmless)) {
    if (first == '&') return infix(left, "and", right, kTruth, Level::And);
    if (first == '|') return infix(left, "or", right, kTruth, Level::Or);
  }
  if (both(Base::Boolean) && first == '^') return infix(left, "<>", right, kTruth, Level::Relation);
  if (both(Base::Integer) && operation.size() == 1) {
    return applied(first == '&'   ? "and.f"
                   : first == '|' ? "or.f"
                                  : "xor.f",
                   left, right, {Base::Integer}, false);
  }
  error(spot.where(), "java-type", "`{}` between {} and {} cannot be imported", operation,
        describe(left.type), describe(right.type));
}

Code Translator::conditional(const Expr& expr) {
  const Code test = valueAs(expr.operands[0], {Base::Boolean});
  const Code one = value(expr.operands[1]);
  const Code other = value(expr.operands[2]);
  const Type type = fits(one.type, other.type) ? other.type : one.type;
  require(other, type, expr.operands[2].spot);
  if (!one.isHarmless || !other.isHarmless || !(type.isNumber() || type.is(Base::Text))) {
    error(expr.spot.where(), "java-construct",
          "this `?` can be imported only as the whole value of a variable; put it in a local variable first");
  }
  const std::string_view kind = type.is(Base::Integer)  ? "Integer"
                                : type.is(Base::Double) ? "Double"
                                                        : "Text";
  return {fmt::format("Either_{}({}, {}, {})", kind, test.text, one.text, other.text),
          {type.base},
          Level::Operand,
          test.isHarmless};
}

Code Translator::cast(const Expr& expr) {
  const Type type = resolve(expr.type);
  Code code = value(expr.operands[0]);
  if (type.is(Base::Integer) && code.type.is(Base::Double))
    return {"trunc.f(" + code.text + ')', type, Level::Operand, false};
  if (type.is(Base::Double) && code.type.is(Base::Integer))
    return {"real.f(" + code.text + ')', type, Level::Operand, code.isHarmless};
  require(code, type, expr.spot);
  code.type = type;
  return code;
}

Code Translator::newObject(const Expr& expr, Type wanted) {
  Type type = resolve(expr.type);
  const Values arguments = expr.operands;
  if (type.is(Base::List) && arguments.empty()) {
    if (type.item == Base::Unknown) type.item = wanted.item;
    const std::string mode = model_.mode(type);
    return {"new.f(\"" + mode.substr(0, mode.find(' ')) + "\")", type, Level::Operand, false};
  }
  if (type.is(Base::Entity) && arguments.size() <= 1) {
    return {
        "New_Entity(" + (arguments.empty() ? "\"Entity\"" : valueAs(arguments[0], {Base::Text}).text) + ')',
        type, Level::Operand, false};
  }
  if (type.isObject() || arguments.size() != 1) {
    error(expr.spot.where(), "java-construct", "`new {}` with these arguments cannot be imported",
          expr.type.name);
  }
  Code wrapped = valueAs(arguments[0], type);
  if (wrapped.type != type)
    wrapped = {"real.f(" + wrapped.text + ')', type, Level::Operand, wrapped.isHarmless};
  return {wrapped.text, type, wrapped.level, wrapped.isHarmless};
}

Code Translator::newArray(const Expr& expr) {
  const Type type = resolve(expr.type);
  if (type.rank != 1 || expr.operands.size() != 1) {
    error(expr.spot.where(), "java-construct",
          "a new array can be imported only with one dimension, and its size");
  }
  const std::string size = valueAs(expr.operands[0], {Base::Integer}).at(Level::Sum);
  return {fmt::format("array of {} sized ({})", model_.mode(type.element()), size), type, Level::Operand,
          false};
}

Code Translator::elements(const Expr& expr, Type type) {
  if (type.rank == 0) error(expr.spot.where(), "java-type", "{} has no elements", describe(type));
  std::vector<std::string> items;
  for (const Expr& item : expr.operands)
    items.push_back(labelled(item, type.element(), std::to_string(items.size())).at(Level::Sum));
  const std::string contents = items.empty() ? "sized (0)" : "holding (" + joined(items) + ')';
  return {fmt::format("array of {} {}", model_.mode(type.element()), contents), type, Level::Operand, false};
}

}  // namespace elapse::viskit
