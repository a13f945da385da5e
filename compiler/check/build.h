// Short ways to write checked code. Nothing here reports errors: the operands must already fit.
#pragma once

#include <utility>

#include "compiler/check/program.h"

namespace elapse::build {

using Nodes = std::vector<Node>;

template <class... Operands>
Nodes list(Operands&&... operands) {
  Nodes nodes;
  nodes.reserve(sizeof...(operands));
  (nodes.push_back(std::forward<Operands>(operands)), ...);
  return nodes;
}

Node nodeOf(Op op, Type type, Nodes operands, const Symbol* symbol = nullptr, std::int64_t number = 0);

template <class... Operands>
Node node(Op op, Type type, Operands&&... operands) {
  return nodeOf(op, type, list(std::forward<Operands>(operands)...));
}

// Stands for anything whose mistake has been reported.
Node invalid();
Node integer(std::int64_t value, Type type = kIntegerType);
Node real(double value);
Node text(std::string value);
Node boolean(bool value);
Node zero(Type type);

Node variable(const Variable& variable);
Node attribute(const Variable& attribute, Node object, std::string objectSpelling);
Node element(Node array, Node subscript, std::string arraySpelling);
Node convert(Node value, Type type, std::string spelling = "");
Node compare(Op relation, Node left, Node right);
Node isZero(Node value);
Node isNotZero(Node value);
Node both(Node left, Node right);
Node either(Node left, Node right);
Node negation(Node condition);
Node arithmetic(Op op, Node left, Node right);
Node choose(Node condition, Node then, Node otherwise);
Node addressOf(Node place);
Node isA(Node reference, const Class& wanted);
Node isLive(Node referenceOrArray);
Node create(const Class& made);
Node call(const Routine& routine, Nodes arguments);
Node hooks(HookEvent event, const Symbol& subject, Nodes values);

Node runtimeOf(RuntimeFunction function, Type result, Nodes arguments);
template <class... Operands>
Node runtime(RuntimeFunction function, Type result, Operands&&... arguments) {
  return runtimeOf(function, result, list(std::forward<Operands>(arguments)...));
}
template <class... Operands>
Node perform(RuntimeFunction function, Operands&&... arguments) {
  return runtime(function, kNoType, std::forward<Operands>(arguments)...);
}

Node blockOf(Nodes steps);
template <class... Steps>
Node block(Steps&&... steps) {
  return blockOf(list(std::forward<Steps>(steps)...));
}
// Runs the steps and then has the value.
Node after(Nodes steps, Node value);
Node assign(Node place, Node value);
Node increase(Node place, std::int64_t amount);
Node ifThen(Node condition, Node then);
Node ifElse(Node condition, Node then, Node otherwise);
Node label(std::int64_t number);
Node goTo(std::int64_t number);
Node poll(bool isCounted);
Node failIf(Node condition, std::string cause);
Node fail(std::string cause);

Variable& addLocal(Routine& routine, std::string name, Type type);
// Gives the routine one local for each given and yielded argument.
void addArgumentLocals(Routine& routine);
// Installs the body; nodes without a location take that of the node around them.
void setBody(Routine& routine, Node body);

}  // namespace elapse::build
