#include "compiler/check/build.h"

namespace elapse::build {
namespace {

Node spelled(Node made, std::string spelling) {
  made.text = std::move(spelling);
  return made;
}

// Gives each node a location, and notes in `routine` what would take another pass to find.
void adopt(Routine& routine, Node& inner, Location around) {
  if (inner.location.file == nullptr) inner.location = around;
  if (inner.op == Op::WaitUntil) routine.hasConditions = true;
  for (Node& operand : inner.operands) adopt(routine, operand, inner.location);
}

}  // namespace

Node nodeOf(Op op, Type type, Nodes operands, const Symbol* symbol, std::int64_t number) {
  return {.op = op, .type = type, .symbol = symbol, .integer = number, .operands = std::move(operands)};
}

Node invalid() { return integer(0, kErrorType); }
Node integer(std::int64_t value, Type type) { return nodeOf(Op::Integer, type, {}, nullptr, value); }
Node real(double value) { return {.op = Op::Real, .type = kDoubleType, .real = value}; }
Node text(std::string value) { return spelled(node(Op::Text, kTextType), std::move(value)); }
Node boolean(bool value) { return integer(value ? 1 : 0, kBooleanType); }

Node zero(Type type) {
  if (type.is(Mode::Text)) return text("");
  return node(type.isFractional() ? Op::Real : Op::Integer, type);
}

Node variable(const Variable& variable) { return nodeOf(Op::Variable, variable.type, {}, &variable); }

Node attribute(const Variable& attribute, Node object, std::string objectSpelling) {
  const bool fits = object.type.is(Mode::Reference) && object.type.referent->descendsFrom(*attribute.owner);
  if (!fits) object = convert(std::move(object), referenceTo(*attribute.owner), objectSpelling);
  return spelled(nodeOf(Op::Variable, attribute.type, list(std::move(object)), &attribute),
                 std::move(objectSpelling));
}

Node element(Node array, Node subscript, std::string arraySpelling) {
  const Type type = array.type.element();
  return spelled(node(Op::Element, type, std::move(array), convert(std::move(subscript), kIntegerType)),
                 std::move(arraySpelling));
}

Node convert(Node value, Type type, std::string spelling) {
  if (value.type == type) return value;
  if (value.type.isError() || type.isError()) return invalid();
  if (value.op == Op::Integer && value.integer == 0 && value.type.isWhole()) return zero(type);
  if (value.op == Op::Integer && value.type.isWhole() && type == kDoubleType) {
    return real(static_cast<double>(value.integer));
  }
  return spelled(node(Op::Convert, type, std::move(value)), std::move(spelling));
}

Node compare(Op relation, Node left, Node right) {
  return node(relation, kBooleanType, std::move(left), std::move(right));
}

Node isZero(Node value) {
  const Type type = value.type;
  return compare(Op::Equal, std::move(value), zero(type));
}

Node isNotZero(Node value) {
  const Type type = value.type;
  return compare(Op::NotEqual, std::move(value), zero(type));
}

Node both(Node left, Node right) { return node(Op::And, kBooleanType, std::move(left), std::move(right)); }
Node either(Node left, Node right) { return node(Op::Or, kBooleanType, std::move(left), std::move(right)); }
Node negation(Node condition) { return node(Op::Not, kBooleanType, std::move(condition)); }

Node arithmetic(Op op, Node left, Node right) {
  const bool isWhole = op != Op::Divide && !left.type.isFractional() && !right.type.isFractional();
  const Type type = isWhole ? kIntegerType : kDoubleType;
  return node(op, type, convert(std::move(left), type), convert(std::move(right), type));
}

Node choose(Node condition, Node then, Node otherwise) {
  const Type type = then.type;
  return node(Op::If, type, std::move(condition), std::move(then), convert(std::move(otherwise), type));
}

Node addressOf(Node place) { return node(Op::AddressOf, kIntegerType, std::move(place)); }

Node isA(Node reference, const Class& wanted) {
  return nodeOf(Op::IsA, kBooleanType, list(std::move(reference)), &wanted);
}

Node isLive(Node referenceOrArray) { return node(Op::IsA, kBooleanType, std::move(referenceOrArray)); }
Node create(const Class& made) { return nodeOf(Op::Create, referenceTo(made), {}, &made); }

Node call(const Routine& routine, Nodes arguments) {
  for (std::size_t index = 0; index < routine.given.size(); ++index) {
    arguments[index] = convert(std::move(arguments[index]), routine.given[index]);
  }
  return nodeOf(Op::Call, routine.result, std::move(arguments), &routine);
}

Node hooks(HookEvent event, const Symbol& subject, Nodes values) {
  return nodeOf(Op::Hooks, kNoType, std::move(values), &subject, static_cast<std::int64_t>(event));
}

Node runtimeOf(RuntimeFunction function, Type result, Nodes arguments) {
  return nodeOf(Op::Runtime, result, std::move(arguments), nullptr, static_cast<std::int64_t>(function));
}

Node blockOf(Nodes steps) { return nodeOf(Op::Block, kNoType, std::move(steps)); }

Node after(Nodes steps, Node value) {
  if (steps.empty()) return value;
  const Type type = value.type;
  steps.push_back(std::move(value));
  return nodeOf(Op::Block, type, std::move(steps));
}

Node assign(Node place, Node value) {
  const Type type = place.type;
  return node(Op::Assign, kNoType, std::move(place), convert(std::move(value), type));
}

Node increase(Node place, std::int64_t amount) {
  Node sum = arithmetic(Op::Add, node(Op::Previous, place.type), integer(amount));
  return assign(std::move(place), std::move(sum));
}

Node ifThen(Node condition, Node then) {
  return node(Op::If, kNoType, std::move(condition), std::move(then));
}

Node ifElse(Node condition, Node then, Node otherwise) {
  return node(Op::If, kNoType, std::move(condition), std::move(then), std::move(otherwise));
}

Node label(std::int64_t number) { return nodeOf(Op::Label, kNoType, {}, nullptr, number); }
Node goTo(std::int64_t number) { return nodeOf(Op::GoTo, kNoType, {}, nullptr, number); }
Node poll(bool isCounted) { return nodeOf(Op::Poll, kNoType, {}, nullptr, isCounted ? 1 : 0); }
Node failIf(Node condition, std::string cause) {
  return ifThen(std::move(condition), fail(std::move(cause)));
}
Node fail(std::string cause) { return perform(RuntimeFunction::el_fail_because, text(std::move(cause))); }

Variable& addLocal(Routine& routine, std::string name, Type type) {
  Variable& local = *routine.locals.emplace_back(std::make_unique<Variable>());
  local.name = std::move(name);
  local.location = routine.location;
  local.module = routine.module;
  local.index = static_cast<std::uint32_t>(routine.locals.size() - 1);
  local.storage = Storage::Local;
  local.type = type;
  return local;
}

void addArgumentLocals(Routine& routine) {
  for (const Type type : routine.given) addLocal(routine, "", type);
  for (const Type type : routine.yielding) addLocal(routine, "", type);
}

void setBody(Routine& routine, Node body) {
  adopt(routine, body, routine.location);
  routine.body = std::move(body);
  routine.hasBody = true;
}

}  // namespace elapse::build
