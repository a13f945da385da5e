// Scheduling and cancelling edges.
#include <algorithm>

#include "compiler/import/refusal.h"
#include "compiler/import/translator.h"

namespace elapse::viskit {
namespace {

std::string signature(const std::vector<Type>& types) {
  std::vector<std::string> names;
  names.reserve(types.size());
  for (const Type type : types) names.push_back(describe(type));
  return names.empty() ? "no arguments" : joined(names);
}

bool isNamedPriority(const Expr& expr) { return dottedName(expr).find("Priority.") != std::string::npos; }

}  // namespace

// "" for the default.
std::string Translator::priority(const Expr& expr) {
  static const std::map<std::string, std::string, std::less<>> kNamed{
      {"HIGHEST", "Highest_Priority"}, {"HIGHER", "Higher_Priority"},
      {"HIGH", "High_Priority"},       {"DEFAULT", ""},
      {"LOW", "Low_Priority"},         {"LOWER", "Lower_Priority"},
      {"LOWEST", "Lowest_Priority"}};
  if (const auto named = kNamed.find(className(expr)); named != kNamed.end()) return named->second;
  if (expr.kind == Expr::Kind::Name && lookUp(expr.text) == nullptr) {
    error(expr.spot.where(), "unknown-priority",
          "`{}` is not a priority: give a number, HIGHEST, HIGHER, HIGH, DEFAULT, LOW, LOWER or LOWEST",
          expr.text);
  }
  const std::string number = valueAs(expr, {Base::Double}).at(Level::Sum);
  return number == "0" || number == "0.0" ? "" : number;
}

// Simkit chooses among overloads by the types of the arguments. Null for a cancel that can match nothing.
const Event* Translator::targetOf(const Edge& edge, const std::vector<Type>& given) {
  const std::string& heardAs = model_.heardAs(edge.event);
  const Event* named = nullptr;
  const Event* widened = nullptr;
  for (const Event& event : graph_.events) {
    if (event.heardAs != heardAs) continue;
    if (event.arguments == given) return &event;
    if (named == nullptr || event.javaName == edge.event) named = &event;
    if (std::ranges::equal(given, event.arguments, fits)) widened = &event;
  }
  if (named == nullptr)
    error(edge.location, "unknown-event", "the graph `{}` has no event `{}`", graph_.javaName, edge.event);
  const std::string misfit = fmt::format("`{}` takes {}, but this edge gives {}", edge.event,
                                         signature(named->arguments), signature(given));
  if (edge.cancels) {
    model_.diagnostics->warning(edge.location, "cancels-nothing", "{}, so it cancels nothing", misfit);
    out_.comment("An edge here cancels nothing: " + misfit + '.');
    return nullptr;
  }
  if (widened == nullptr) error(edge.location, "event-arguments", "{}", misfit);
  if (std::ranges::none_of(given, [](Type type) { return type.is(Base::Null); })) {
    model_.diagnostics->warning(edge.location, "argument-widened", "{}; the whole number is converted",
                                misfit);
  }
  return widened;
}

void Translator::edge(const Edge& edge) {
  std::vector<Type> given;
  std::vector<std::string> arguments;
  for (const Expr& argument : edge.arguments) {
    const Code code = value(argument);
    given.push_back(code.type);
    arguments.push_back(code.at(Level::Sum));
  }
  const std::string delay = edge.delay == nullptr ? "0" : valueAs(*edge.delay, {Base::Double}).at(Level::Sum);
  const std::string urgency = edge.priority == nullptr ? "" : priority(*edge.priority);
  const std::string condition =
      edge.condition == nullptr ? "true" : valueAs(*edge.condition, {Base::Boolean}).text;
  const Event* target = targetOf(edge, given);
  if (target == nullptr) return;

  std::string text = (edge.cancels ? "cancel pending " : "schedule ") + target->name;
  if (!arguments.empty()) text += '(' + joined(arguments) + ')';
  if (delay != "0" && delay != "0.0") text += " after " + delay;
  if (!urgency.empty()) text += " with priority " + urgency;
  if (condition != "true") text += " when " + condition;
  out_.line(text);
}

// waitDelay(name, delay [, priority] [, arguments]) or interrupt(name [, arguments]).
void Translator::edgeCall(const Expr& expr, Values arguments) {
  const bool cancels = expr.text == "interrupt";
  std::size_t used = cancels ? 1 : 2;
  if (arguments.size() < used || arguments[0].kind != Expr::Kind::String) {
    error(expr.spot.where(), "java-method", "`{}` can be imported only with an event's name in quotes{}",
          expr.text, cancels ? "" : ", and a delay");
  }
  const Expr* urgency =
      !cancels && arguments.size() > used && isNamedPriority(arguments[used]) ? &arguments[used++] : nullptr;
  edge({arguments[0].text, expr.spot.where(), cancels, arguments.subspan(used),
        cancels ? nullptr : &arguments[1], urgency});
}

}  // namespace elapse::viskit
