#include "compiler/import/values.h"

#include "compiler/import/java_parser.h"
#include "compiler/import/refusal.h"
#include "compiler/import/types.h"

namespace elapse::viskit {
namespace {

using Kind = Expr::Kind;

bool isSpread(const Element& element) { return element.word("type").ends_with("..."); }

// A string's value is the text itself, with or without quotation marks.
Expr stringOf(const Element& terminal, std::vector<std::string>& notes) {
  const Text* value = terminal.find("value");
  if (value == nullptr) return {Kind::String, "", {&terminal.require("type")}, {}, {}};
  const std::string bare = value->trimmed();
  const bool isQuoted = bare.size() > 1 && bare.front() == '"' && bare.find('"', 1) == bare.size() - 1;
  return isQuoted ? parseValue(*value, notes) : Expr{Kind::String, value->value, {value}, {}, {}};
}

Expr terminal(const Element& element, std::vector<std::string>& notes) {
  const TypeName type = parseType(element.require("type")).type;
  const std::string name = simpleName(type.name);
  if (name == "String" && type.rank == 0) return stringOf(element, notes);
  Expr value = parseValue(element.require("value"), notes);
  if (value.kind == Kind::Elements && value.type.name.empty()) value.type = type;
  if (name == "Object" || name == "Number" || resolve(type).isObject()) return value;
  // As a wrapper, the value takes the stated type, or is refused.
  const Spot spot = value.spot;
  return {Kind::NewObject, "", spot, {std::move(value)}, type};
}

Expr multiple(const Element& element, std::vector<std::string>& notes) {
  const Text& written = element.require("type");
  const TypeName type = isSpread(element) ? TypeName{"Object", {}, 1, {&written}} : parseType(written).type;
  return {
      type.rank > 0 ? Kind::Elements : Kind::NewObject, "", {&written}, argumentsOf(element, notes), type};
}

Expr factory(const Element& element, std::vector<std::string>& notes) {
  const Text& owner = element.require("factory");
  const std::string method = element.word("method");
  Expr call{
      Kind::MethodCall, method.empty() ? "getInstance" : method, {&owner}, argumentsOf(element, notes), {}};
  call.operands.insert(call.operands.begin(), parseValue(owner, notes));
  return call;
}

}  // namespace

std::vector<Expr> argumentsOf(const Element& element, std::vector<std::string>& notes) {
  std::vector<Expr> arguments;
  for (const Element& child : element.children) {
    notes.insert(notes.end(), child.notes.begin(), child.notes.end());
    if (child.name == "MultiParameter") {
      arguments.push_back(multiple(child, notes));
    } else if (child.name == "FactoryParameter") {
      arguments.push_back(factory(child, notes));
    } else if (!isSpread(child)) {
      arguments.push_back(terminal(child, notes));
    } else if (const Text* list = child.find("value")) {
      for (Expr& one : parseValues(*list, notes)) arguments.push_back(std::move(one));
    }
  }
  return arguments;
}

}  // namespace elapse::viskit
