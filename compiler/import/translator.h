// Turns the Java of one event, or of an assembly's values, into Elapse. It follows Java's types, since they
// decide what `/`, `+` and `remove` mean.
#pragma once

#include <functional>
#include <span>

#include "compiler/import/graph.h"

namespace elapse::viskit {

// How tightly an Elapse expression binds.
enum class Level : std::uint8_t { Or, And, Not, Relation, Sum, Product, Sign, Operand };

struct Code {
  std::string text;
  Type type;
  Level level = Level::Operand;
  bool isHarmless = true;        // Evaluating it needlessly would change nothing, and could not fail.
  Variable* variable = nullptr;  // Set if it is that variable, or an element of it.

  // In parentheses if it binds more loosely.
  [[nodiscard]] std::string at(Level least) const { return level < least ? '(' + text + ')' : text; }
};

// A Schedule or Cancel element, or a call of waitDelay or interrupt.
struct Edge {
  std::string event;
  Location location;
  bool cancels = false;
  std::span<const Expr> arguments;
  const Expr* delay = nullptr;
  const Expr* priority = nullptr;
  const Expr* condition = nullptr;
};

using Values = std::span<const Expr>;

// `a.b.c` as a text, or "" for any other expression.
std::string dottedName(const Expr& expr);

class Translator {
 public:
  // Makes a constant into a parameter of the model, and gives its name. The label says what the constant is
  // for.
  using Hoist = std::function<std::string(const std::string& label, const Code& constant)>;

  Translator(Model& model, Graph& graph, SourceWriter& out)
      : model_(model), graph_(graph), out_(out), namer_(graph.namer) {}

  // ---- expressions.cpp ----
  Code value(const Expr& expr);
  Code valueAs(const Expr& expr, Type wanted);
  // Like `valueAs`, but its constants go through `hoist`.
  Code setting(const Expr& expr, Type wanted, const std::string& label, const Hoist& hoist);

  // ---- statements.cpp ----
  // An argument, which the event's heading defines.
  const Variable& addArgument(const std::string& name, Type type, Location where);
  void declare(const std::string& name, Type type, const Expr* initial, Location where);
  // Its locals stay in scope afterwards, as an event's transitions need.
  void statements(const Statement& block);
  // Only an assignment that a transition makes is published.
  void assign(const Expr& target, const Expr& source, bool publishes);
  void effect(const Expr& expr);
  void publish(const Expr& target);
  // Runs `body` once for each element of the array, with `counter` as a local.
  void forEachIndex(const Variable& array, const std::string& counter, const std::function<void()>& body);

  // ---- edges.cpp ----
  void edge(const Edge& edge);

 private:
  struct Local {
    Variable variable;
    bool isInScope = true;
  };

  // ---- expressions.cpp ----
  Variable* lookUp(const std::string& name);
  Code name(const Expr& expr);
  Code member(const Expr& expr);
  Code index(Code array, const Expr& position);
  Code prefix(const Expr& expr);
  Code binary(const std::string& operation, const Code& left, const Code& right, Spot spot);
  Code conditional(const Expr& expr);
  Code cast(const Expr& expr);
  Code newObject(const Expr& expr, Type wanted);
  Code newArray(const Expr& expr);
  Code elements(const Expr& expr, Type type);
  Code labelled(const Expr& expr, Type wanted, const std::string& part);
  static Code asText(const Code& code, Spot spot);
  static void require(const Code& code, Type wanted, Spot spot);

  // ---- calls.cpp ----
  Code call(const Expr& expr);
  Code ownCall(const Expr& expr, Values arguments);
  Code staticCall(const Expr& expr, const std::string& owner, Values arguments);
  Code mathCall(const Expr& expr, Values arguments);
  Code objectCall(const Expr& expr, const Code& object, Values arguments);
  Code listCall(const Expr& expr, const Code& list, Values arguments);
  // The class of a static member's owner, without its package; "" if the owner is a value.
  std::string className(const Expr& owner);

  // ---- variates.cpp ----
  Code variate(const Expr& expr, Values arguments);
  Code generator(const Expr& expr, Values arguments);

  // ---- statements.cpp ----
  void statement(const Statement& one);
  void scoped(const Statement& block);
  void loop(const Statement& one);
  void store(const Code& place, const std::string& statement, bool publishes);
  void update(const Expr& target, const std::string& operation, const Code& amount);
  Code place(const Expr& expr);
  bool callStatement(const Expr& expr);
  bool listStatement(const Expr& expr, Code list, Values arguments);
  void print(Values arguments, bool endsLine, int unit);
  void firePropertyChange(const Expr& expr, Values arguments);
  Local& addLocal(const std::string& name, Type type, Location where);

  // ---- edges.cpp ----
  void edgeCall(const Expr& expr, Values arguments);
  std::string priority(const Expr& expr);
  const Event* targetOf(const Edge& edge, const std::vector<Type>& given);

  Model& model_;
  Graph& graph_;
  SourceWriter& out_;
  Namer namer_;
  std::deque<Local> locals_;
  std::vector<const Statement*> loops_;
  const Hoist* hoist_ = nullptr;
  std::string label_;
};

}  // namespace elapse::viskit
