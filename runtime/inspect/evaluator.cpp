#include "runtime/inspect/evaluator.h"

#include <algorithm>
#include <compare>

#include "runtime/inspect/wording.h"
#include "runtime/memory/objects.h"
#include "runtime/text/spelling.h"

namespace elapse::rt {
namespace {

std::optional<Datum> builtInValue(const std::string& name, ElRef process) {
  if (name == "time.v") return el_shared.time;
  if (name == "hours.v") return el_shared.hoursPerDay;
  if (name == "minutes.v") return el_shared.minutesPerHour;
  if (name == "process.v") return Reference{process};
  if (name == "true" || name == "false") return name == "true";
  return std::nullopt;
}

std::optional<std::int64_t> wholeIn(const Datum& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return *whole;
  if (const auto* reference = std::get_if<Reference>(&value)) return reference->value;
  return std::nullopt;
}

double numberIn(const Datum& value, const Expression& source) {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return static_cast<double>(*whole);
  if (const auto* fraction = std::get_if<double>(&value)) return *fraction;
  complain("`", source.spelling, "` is not a number");
}

// Nothing if it does not fit.
std::optional<std::int64_t> wholeResult(char operation, std::int64_t left, std::int64_t right) {
  std::int64_t result = 0;
  const bool overflows = operation == '+'   ? __builtin_add_overflow(left, right, &result)
                         : operation == '-' ? __builtin_sub_overflow(left, right, &result)
                                            : __builtin_mul_overflow(left, right, &result);
  return overflows ? std::nullopt : std::optional(result);
}

std::string fullNameOf(const ElDatum& datum) {
  return joinParts(datum.className, *datum.className != '\0' ? "'" : "", datum.name);
}

}  // namespace

Viewpoint Viewpoint::at(ElAt call, const Process* process) {
  Viewpoint viewpoint{call, 0, process != nullptr ? process->reference : 0};
  const ElScope* scope = viewpoint.scope();
  if (scope != nullptr && scope->hasObject != 0) {
    viewpoint.object = wholeIn(readDatum(scope->locals[0], call)).value_or(0);
  } else if (call == nullptr && process != nullptr) {
    viewpoint.object = process->object;
  }
  return viewpoint;
}

const ElScope* Viewpoint::scope() const { return call != nullptr ? inspected(*call->site).scope : nullptr; }

Datum Evaluator::evaluate(const Expression& expression) const {
  switch (expression.form) {
    case Expression::Form::Literal: return expression.literal;
    case Expression::Form::Name: return valueOfName(expression);
    case Expression::Form::Apply: return apply(expression);
    case Expression::Form::Operation: return operate(expression);
    case Expression::Form::Numbered: break;
  }
  const ElRef found = roster_.named(expression.operation);
  if (found != 0) return Reference{found};
  const std::string objection = roster_.objectionTo(expression.operation);
  complain(objection.empty() ? "there is no `" + expression.operation + "` at present" : objection);
}

bool Evaluator::holds(const Expression& condition) const {
  const Datum value = evaluate(condition);
  if (const auto* truth = std::get_if<bool>(&value)) return *truth;
  complain("`", condition.spelling, "` is not a condition");
}

double Evaluator::number(const Expression& expression) const {
  return numberIn(evaluate(expression), expression);
}

ElRef Evaluator::referentOf(const Datum& value) const {
  const std::int64_t whole = wholeIn(value).value_or(0);
  return roster_.isReference(whole) ? whole : 0;
}

bool Evaluator::checkNames(const Expression& expression, const ElScope* scope) const {
  bool hasLocal = false;
  for (const Expression& operand : expression.operands) hasLocal = checkNames(operand, scope) || hasLocal;
  if (expression.form == Expression::Form::Numbered) {
    if (const std::string objection = roster_.objectionTo(expression.operation); !objection.empty())
      complain(objection);
  }
  if (!expression.name) return hasLocal;
  if (const ElDatum* local = localNamed(scope, *expression.name))
    return scope->hasObject == 0 || local != scope->locals;
  const Symbols::Data data = symbols_.named(*expression.name);
  if (data.empty() && !builtInValue(expression.name->name, 0))
    complain("nothing is named `", expression.spelling, "` here",
             symbols_.suggestion(expression.spelling, scope));
  if (!data.empty() && std::ranges::count(data, kElUnreadableDatum, &ElDatum::kind) == std::ssize(data))
    complain("`", data.front()->name, "` ", data.front()->excuse);
  return false;
}

// Null if there is none. A class's own routines see its attributes first.
const ElDatum* Evaluator::globalAmong(const Symbols::Data& data) const {
  Symbols::Data globals;
  for (const ElDatum* datum : data) {
    if (datum->owner == kElGlobalOwner && datum->kind != kElUnreadableDatum) globals.push_back(datum);
  }
  if (globals.size() <= 1) return globals.empty() ? nullptr : globals.front();
  const std::string_view routine = viewpoint_.call != nullptr ? viewpoint_.call->site->routine : "";
  for (const ElDatum* datum : globals) {
    if (routine.find(joinParts(datum->className, "'")) != std::string_view::npos && *datum->className != '\0')
      return datum;
  }
  const ElDatum& first = *globals[0];
  const ElDatum& second = *globals[1];
  if (*first.className != '\0' && *second.className != '\0' &&
      std::string_view(first.module) == second.module)
    complain("`", first.name, "` could be `", fullNameOf(first), "` or `", fullNameOf(second),
             "`; say which");
  const auto plain = std::ranges::find_if(globals, [&](const ElDatum* datum) {
    return *datum->className == '\0' && std::string_view(datum->module) == first.module;
  });
  return plain != globals.end() ? *plain : &first;
}

std::optional<Datum> Evaluator::attributeAmong(const Symbols::Data& data, ElRef object) const {
  for (const ElDatum* datum : data) {
    if (object == 0 || !symbols_.isAttributeOf(*datum, object)) continue;
    if (!isLive(object)) complain("`", datum->name, "` cannot be read from ", roster_.nameOf(object));
    return readDatum(*datum, slotAs<void>(object));
  }
  return std::nullopt;
}

// The object is in the variable that is named after its class, or is the running process.
std::optional<Datum> Evaluator::impliedAttributeAmong(const Symbols::Data& data) const {
  for (const ElDatum* datum : data) {
    if (datum->owner < 0) continue;
    const QualifiedName entity(datum->className);
    const ElDatum* holder = localNamed(viewpoint_.scope(), entity);
    if (holder == nullptr && isLive(viewpoint_.process) && symbols_.isAttributeOf(*datum, viewpoint_.process))
      return attributeAmong({datum}, viewpoint_.process);
    if (holder == nullptr) holder = globalAmong(symbols_.named(entity));
    if (holder == nullptr) continue;
    if (auto value = attributeAmong({datum}, referentOf(readDatum(*holder, viewpoint_.call)))) return value;
  }
  return std::nullopt;
}

Datum Evaluator::valueOfName(const Expression& named) const {
  const QualifiedName& name = named.name.value();
  if (const ElDatum* local = localNamed(viewpoint_.scope(), name)) return readDatum(*local, viewpoint_.call);
  const Symbols::Data data = symbols_.named(name);
  if (auto own = attributeAmong(data, viewpoint_.object)) return *own;
  if (const ElDatum* global = globalAmong(data)) return readDatum(*global, nullptr);
  if (auto implied = impliedAttributeAmong(data)) return *implied;
  if (auto builtIn = builtInValue(name.name, viewpoint_.process)) return *builtIn;
  if (viewpoint_.object != 0 && symbols_.isOfClass(viewpoint_.object, name.name))
    return Reference{viewpoint_.object};
  checkNames(named, viewpoint_.scope());
  const ElDatum& attribute =
      **std::ranges::find_if(data, [](const ElDatum* datum) { return datum->owner >= 0; });
  complain("`", attribute.name, "` is an attribute of ", withArticle(attribute.className),
           "; say of which, as in `", attribute.name, "(", attribute.className, "#1)`");
}

Datum Evaluator::apply(const Expression& application) const {
  const Expression& head = application.operands.front();
  std::span<const Expression> subscripts = std::span(application.operands).subspan(1);
  std::optional<Datum> value;
  const Symbols::Data data = head.name ? symbols_.named(*head.name) : Symbols::Data();
  if (std::ranges::any_of(data, [](const ElDatum* datum) { return datum->owner >= 0; })) {
    const Datum first = evaluate(subscripts.front());
    const ElRef object = referentOf(first);
    if (first == Datum(Reference{0})) complain("`", subscripts.front().spelling, "` is a null reference");
    value = attributeAmong(data, object);
    if (object != 0 && !value) complain(roster_.nameOf(object), " has no `", head.spelling, "`");
    if (value) subscripts = subscripts.subspan(1);
  }
  if (!value) value = evaluate(head);
  for (const Expression& subscript : subscripts) value = subscripted(*value, head.spelling, subscript);
  return *value;
}

Datum Evaluator::subscripted(const Datum& whole, const std::string& spelling,
                             const Expression& subscript) const {
  const auto* array = std::get_if<Array>(&whole);
  const auto* cells = std::get_if<Cells>(&whole);
  if (array == nullptr && cells == nullptr)
    complain("`", spelling, "` cannot take the subscript `", subscript.spelling, "`");
  const ElArray* header = array != nullptr ? headerOf(*array) : nullptr;
  if (array != nullptr && header == nullptr) complain("the array `", spelling, "` is not reserved");
  const std::int64_t low = header != nullptr ? header->low : 1;
  const std::int64_t high = header != nullptr ? low + (header->count - 1) : std::ssize(cells->counts);
  const Datum given = evaluate(subscript);
  const auto* index = std::get_if<std::int64_t>(&given);
  if (index == nullptr) complain("the subscript `", subscript.spelling, "` is not an integer");
  if (*index < low || *index > high)
    complain("subscript ", *index, " is out of range for `", spelling, "`, which runs from ", low, " to ",
             high);
  return header != nullptr ? elementAt(*array, *index) : cells->counts[static_cast<std::size_t>(*index - 1)];
}

bool Evaluator::compare(const Expression& relation) const {
  const Datum left = evaluate(relation.operands.front());
  const Datum right = evaluate(relation.operands.back());
  std::partial_ordering order = std::partial_ordering::unordered;
  if (const auto first = wholeIn(left), second = wholeIn(right); first && second) {
    order = *first <=> *second;
  } else if (std::holds_alternative<std::string>(left) && left.index() == right.index()) {
    order = std::get<std::string>(left) <=> std::get<std::string>(right);
  } else if (std::holds_alternative<bool>(left) && left.index() == right.index()) {
    order = std::get<bool>(left) <=> std::get<bool>(right);
  } else {
    order = numberIn(left, relation.operands.front()) <=> numberIn(right, relation.operands.back());
  }
  const auto allows = [&relation](char sign) { return relation.operation.find(sign) != std::string::npos; };
  if (order == std::partial_ordering::unordered) return relation.operation == "<>";
  return allows(std::is_lt(order) ? '<' : std::is_gt(order) ? '>' : '=');
}

Datum Evaluator::operate(const Expression& operation) const {
  const Expression& first = operation.operands.front();
  const Expression& last = operation.operands.back();
  if (operation.operation == "not") return !holds(first);
  if (operation.operation == "and") return holds(first) && holds(last);
  if (operation.operation == "or") return holds(first) || holds(last);
  const char sign = operation.operation.front();
  if (sign == '<' || sign == '=' || sign == '>') return compare(operation);
  const Datum left = operation.operands.size() == 1 ? std::int64_t{0} : evaluate(first);
  const Datum right = evaluate(last);
  if (sign != '/' && std::holds_alternative<std::int64_t>(left) && left.index() == right.index()) {
    if (const auto result = wholeResult(sign, std::get<std::int64_t>(left), std::get<std::int64_t>(right)))
      return *result;
    complain("`", operation.spelling, "` does not fit in 64 bits");
  }
  const double one = numberIn(left, first);
  const double other = numberIn(right, last);
  if (sign == '/' && other == 0) complain("division by zero: `", last.spelling, "` is 0");
  return sign == '+' ? one + other : sign == '-' ? one - other : sign == '*' ? one * other : one / other;
}

}  // namespace elapse::rt
