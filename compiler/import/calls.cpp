// The methods of Java and Simkit that give a value.
#include <algorithm>

#include "compiler/import/refusal.h"
#include "compiler/import/translator.h"

namespace elapse::viskit {
namespace {

using Kind = Expr::Kind;

constexpr Type kWhole{Base::Integer};
constexpr Type kDouble{Base::Double};
constexpr Type kTruth{Base::Boolean};

[[noreturn]] void refuseMethod(const Expr& call, std::size_t count, const std::string& owner) {
  error(call.spot.where(), "java-method", "the method `{}` of {}, with {} argument{}, cannot be imported{}",
        call.text, owner, count, count == 1 ? "" : "s", call.text == "add" ? " inside an expression" : "");
}

std::string capitalised(std::string name) {
  name.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(name.front())));
  return name;
}

Code effectful(std::string text, Type type, Level level = Level::Operand) {
  return {std::move(text), type, level, false};
}

}  // namespace

std::string Translator::className(const Expr& owner) {
  const std::string name = dottedName(owner);
  return name.empty() || lookUp(name.substr(0, name.find('.'))) != nullptr || name.starts_with("this.")
             ? ""
             : simpleName(name);
}

Code Translator::call(const Expr& expr) {
  if (expr.kind == Kind::Call) return ownCall(expr, expr.operands);
  const Expr& owner = expr.operands.front();
  const Values arguments = Values(expr.operands).subspan(1);
  const std::string type = className(owner);
  if (type == "this" || (owner.kind == Kind::Call && owner.text == "getEventList"))
    return ownCall(expr, arguments);
  if (!type.empty()) return staticCall(expr, type, arguments);
  const Code object = value(owner);
  return object.type.is(Base::List) ? listCall(expr, object, arguments) : objectCall(expr, object, arguments);
}

// Viskit gives each parameter and state variable a getter.
Code Translator::ownCall(const Expr& expr, Values arguments) {
  if (expr.text == "getSimTime" && arguments.empty()) return {"time.v", kDouble};
  for (std::vector<Variable>* group : {&graph_.parameters, &graph_.state}) {
    for (Variable& variable : *group) {
      const std::string stem = capitalised(variable.javaName);
      if (expr.text != "get" + stem && expr.text != "is" + stem) continue;
      Code code{variable.name, variable.type, Level::Operand, true, &variable};
      for (const Expr& position : arguments) code = index(code, position);
      return code;
    }
  }
  refuseMethod(expr, arguments.size(), "the graph");
}

Code Translator::staticCall(const Expr& expr, const std::string& owner, Values arguments) {
  if (owner == "Math") return mathCall(expr, arguments);
  if (owner == "RandomVariateFactory" && expr.text.ends_with("Instance")) return variate(expr, arguments);
  if (owner == "RandomNumberFactory" && expr.text == "getInstance") return generator(expr, arguments);
  if (expr.text == "getSimTime" && arguments.empty() && (owner == "Schedule" || owner == "eventList"))
    return {"time.v", kDouble};
  if (arguments.size() == 1) {
    if (owner == "Double" && expr.text == "isNaN")
      return effectful("Is_Not_A_Number(" + valueAs(arguments[0], kDouble).text + ')', kTruth);
    if (owner == "String" && expr.text == "valueOf") return asText(value(arguments[0]), expr.spot);
    if (expr.text == "valueOf")
      return newObject({Kind::NewObject, "", expr.spot, {arguments[0]}, {owner, {}, 0, expr.spot}}, {});
  }
  const std::string written = dottedName(expr.operands.front());
  // A lone lower-case word is more likely a misspelt variable than a class.
  if (written == owner && std::islower(static_cast<unsigned char>(owner.front())) != 0)
    name(expr.operands.front());
  refuseMethod(expr, arguments.size(), "the Java class `" + written + '`');
}

Code Translator::mathCall(const Expr& expr, Values arguments) {
  static const std::map<std::string, std::string, std::less<>> kFunctions{
      {"abs/1", "abs.f"},      {"max/2", "max.f"},   {"min/2", "min.f"},      {"sqrt/1", "sqrt.f"},
      {"exp/1", "exp.f"},      {"log/1", "log.e.f"}, {"log10/1", "log.10.f"}, {"sin/1", "sin.f"},
      {"cos/1", "cos.f"},      {"tan/1", "tan.f"},   {"asin/1", "arcsin.f"},  {"acos/1", "arccos.f"},
      {"atan2/2", "arctan.f"}, {"floor/1", "Floor"}, {"ceil/1", "Ceiling"}};
  std::vector<std::string> parts;
  bool areWhole = true;
  bool areHarmless = true;
  for (const Expr& argument : arguments) {
    const Code code = valueAs(argument, kDouble);
    parts.push_back(expr.text == "pow" || expr.text == "round" ? code.at(Level::Operand) : code.text);
    areWhole = areWhole && code.type.is(Base::Integer);
    areHarmless = areHarmless && code.isHarmless;
  }
  const std::string key = fmt::format("{}/{}", expr.text, parts.size());
  if (key == "pow/2") return effectful('(' + joined(parts, " ** ") + ')', kDouble);
  if (key == "round/1") return effectful("trunc.f(Floor(" + parts[0] + " + 0.5))", kWhole);
  if (key == "atan/1") return effectful("arctan.f(" + parts[0] + ", 1)", kDouble);
  const auto function = kFunctions.find(key);
  if (function == kFunctions.end()) refuseMethod(expr, parts.size(), "the Java class `Math`");
  const bool keepsType = expr.text == "abs" || expr.text == "max" || expr.text == "min";
  return {function->second + '(' + joined(parts) + ')', keepsType && areWhole ? kWhole : kDouble,
          Level::Operand, keepsType && areHarmless};
}

Code Translator::objectCall(const Expr& expr, const Code& object, Values arguments) {
  struct Getter {
    Base owner;
    std::string_view method;
    std::string_view function;
    Base result;
  };
  static constexpr Getter kGetters[] = {{Base::Variate, "generate", "Generate", Base::Double},
                                        {Base::Variate, "generateInt", "Generate_Integer", Base::Integer},
                                        {Base::Generator, "draw", "Draw", Base::Double},
                                        {Base::Entity, "getElapsedTime", "Elapsed_Time", Base::Double},
                                        {Base::Entity, "getTimeStamp", "Time_Stamp", Base::Double},
                                        {Base::Entity, "getCreationTime", "Creation_Time", Base::Double},
                                        {Base::Entity, "getID", "Entity_Number", Base::Integer},
                                        {Base::Entity, "getName", "Entity_Name", Base::Text},
                                        {Base::Text, "length", "length.f", Base::Integer},
                                        {Base::Integer, "doubleValue", "real.f", Base::Double},
                                        {Base::Double, "intValue", "trunc.f", Base::Integer}};
  if (expr.text == "equals" && arguments.size() == 1)
    return binary("==", object, valueAs(arguments[0], object.type), expr.spot);
  if (!arguments.empty()) refuseMethod(expr, arguments.size(), describe(object.type));
  for (const Getter& getter : kGetters) {
    if (object.type.is(getter.owner) && expr.text == getter.method)
      return effectful(fmt::format("{}({})", getter.function, object.text), {getter.result});
  }
  if (object.type.is(Base::Entity) && expr.text == "getAge")
    return effectful("time.v - Creation_Time(" + object.text + ')', kDouble, Level::Sum);
  if (expr.text == "toString") return asText(object, expr.spot);
  const bool unboxes =
      (object.type.is(Base::Integer) && (expr.text == "intValue" || expr.text == "longValue")) ||
      (object.type.is(Base::Double) && expr.text == "doubleValue") ||
      (object.type.is(Base::Boolean) && expr.text == "booleanValue");
  if (!unboxes) refuseMethod(expr, 0, describe(object.type));
  return {object.text, {object.type.base}, object.level, object.isHarmless};
}

// Java counts positions from 0, and Elapse's lists from 1.
Code Translator::listCall(const Expr& expr, const Code& list, Values arguments) {
  if (list.variable == nullptr)
    error(expr.spot.where(), "java-construct", "only a list in a variable can be used");
  const Type item = list.type.listed();
  const std::string key = fmt::format("{}/{}", expr.text, arguments.size());
  const auto removed = [&](const std::string& position) {
    return effectful(fmt::format("removed {} at {} of {}", modeOf(item), position, list.text), item,
                     Level::Sign);
  };
  if (key == "size/0") return {"size of " + list.text, kWhole, Level::Sign, list.isHarmless};
  if (key == "isEmpty/0") return {"size of " + list.text + " = 0", kTruth, Level::Relation, list.isHarmless};
  if (key == "getFirst/0" || key == "element/0")
    return effectful("first item of " + list.text, item, Level::Sign);
  if (key == "getLast/0") return effectful("last item of " + list.text, item, Level::Sign);
  if (key == "removeFirst/0" || key == "remove/0" || key == "pop/0") return removed("1");
  if (key == "removeLast/0") return removed("(size of " + list.text + ')');
  if (key == "contains/1" || key == "indexOf/1") {
    const std::string position =
        fmt::format("position of {} in {}", valueAs(arguments[0], item).at(Level::Sum), list.text);
    return key == "contains/1" ? effectful(position + " > 0", kTruth, Level::Relation)
                               : effectful(position + " - 1", kWhole, Level::Sum);
  }
  if (key == "get/1" || key == "remove/1") {
    const Code position = value(arguments[0]);
    if (key == "get/1") require(position, kWhole, arguments[0].spot);
    if (key == "get/1")
      return effectful(fmt::format("item ({} + 1) of {}", position.text, list.text), item, Level::Sign);
    if (position.type.is(Base::Integer) && !position.type.isBoxed)
      return removed('(' + position.text + " + 1)");
    error(expr.spot.where(), "java-construct",
          "`remove` by value can be imported only as a statement of its own");
  }
  refuseMethod(expr, arguments.size(), describe(list.type));
}

}  // namespace elapse::viskit
