#include "compiler/import/graph_writer.h"

#include <algorithm>

#include "compiler/import/java_parser.h"
#include "compiler/import/refusal.h"
#include "compiler/import/translator.h"

namespace elapse::viskit {
namespace {

using Kind = Expr::Kind;

bool isCode(const Element& element) { return element.name == "SourceCodeBlock" || element.name == "Code"; }

bool holdsStatements(const Element& code) {
  return std::ranges::any_of(parseBlock(code.content).body,
                             [](const Statement& one) { return one.kind != Statement::Kind::Comment; });
}

bool callsAnything(const Expr& expr) {
  return expr.kind == Kind::Call || expr.kind == Kind::MethodCall ||
         std::ranges::any_of(expr.operands, callsAnything);
}

// Writes the parts of one event, which run in a fixed order whatever the order of their elements.
class EventWriter {
 public:
  EventWriter(Model& model, Graph& graph, const Element& event, SourceWriter& out)
      : model_(model), graph_(graph), event_(event), out_(out), java_(model, graph, out) {}

  void heading(const Event& event) {
    std::vector<std::string> arguments;
    out_.comments(event_.notes);
    for (const Element* argument : event_.all("Argument")) {
      const Type type = event.arguments[arguments.size()];
      const std::string& name =
          java_.addArgument(argument->require("name").trimmed(), type, argument->location).name;
      arguments.push_back(name + " as " + withArticle(model_.mode(type)));
      for (const std::string& note : argument->notes) out_.comment(name + ": " + note);
    }
    out_.open("event " + event.name + (arguments.empty() ? "" : '(' + joined(arguments) + ')') +
              (event.name == event.heardAs ? "" : " heard as " + event.heardAs));
  }

  void locals() {
    for (const Element* local : event_.all("LocalVariable")) {
      out_.comments(local->notes);
      const std::optional<Expr> initial = optional(*local, "value");
      java_.declare(local->require("name").trimmed(), resolve(parseType(local->require("type")).type),
                    initial ? &*initial : nullptr, local->location);
    }
  }

  void blocks() {
    for (const Element& child : event_.children) {
      if (!isCode(child)) continue;
      out_.comments(child.notes);
      java_.statements(parseBlock(child.content));
    }
  }

  void transitions(bool isRun) {
    for (const Element* transition : event_.all("StateTransition")) {
      attempt(*model_.diagnostics, [&] {
        const Variable& state = stateOf(*transition);
        const std::optional<Expr> index = optional(*transition, "index");
        out_.comments(transition->notes);
        if (!isRun || !index) return change(*transition, state, index, isRun);
        if (index->kind != Kind::Name)
          error(index->spot.where(), "run-index",
                "in Run, an index must be a name: it counts through the whole array");
        java_.forEachIndex(state, index->text, [&] { change(*transition, state, index, isRun); });
      });
    }
  }

  void publishTransitions() {
    for (const Element* transition : event_.all("StateTransition"))
      out_.line("publish " + stateOf(*transition).name);
  }

  void edges() {
    for (const Element& child : event_.children) {
      if (child.name == "Schedule" || child.name == "Cancel")
        attempt(*model_.diagnostics, [&] { edge(child); });
    }
  }

  // Viskit applies Run's transitions at the reset, before any graph's Run. Mostly nobody could tell.
  bool needsReset() {
    std::set<std::string> changed;
    std::vector<std::string> comments;
    for (const Element& child : event_.children) {
      if (child.name == "LocalVariable" || (isCode(child) && holdsStatements(child)))
        return !event_.all("StateTransition").empty();
      if (child.name != "StateTransition") continue;
      if (!changed.insert(child.word("state")).second) return true;
      for (const Element& part : child.children) {
        const bool isPlain = part.name == "Assignment"
                                 ? !callsAnything(parseValue(part.require("value"), comments))
                                 : part.word("method") == "clear()";
        if (!isPlain) return true;
      }
    }
    return false;
  }

 private:
  Expr parse(const Text& text) {
    std::vector<std::string> comments;
    Expr expr = parseValue(text, comments);
    out_.comments(comments);
    return expr;
  }

  std::optional<Expr> optional(const Element& element, std::string_view attribute) {
    const Text* text = element.find(attribute);
    return text == nullptr ? std::nullopt : std::optional(parse(*text));
  }

  const Variable& stateOf(const Element& transition) {
    const Text& name = transition.require("state");
    const Variable* state = graph_.member(name.trimmed());
    if (state == nullptr || !state->isState)
      error(name.where(), "unknown-state", "the graph `{}` has no state variable `{}`", graph_.javaName,
            name.trimmed());
    return *state;
  }

  // Viskit writes `subject.` before the text of a method, which may be a chain of calls.
  static void giveSubject(Expr& call, Expr subject) {
    if (call.kind == Kind::MethodCall) return giveSubject(call.operands.front(), std::move(subject));
    if (call.kind != Kind::Call)
      error(call.spot.where(), "java-syntax", "a method must be a whole call, such as `add(job)`");
    call.kind = Kind::MethodCall;
    call.operands.insert(call.operands.begin(), std::move(subject));
  }

  void change(const Element& transition, const Variable& state, const std::optional<Expr>& index,
              bool isRun) {
    const Spot spot{&transition.require("state")};
    Expr target{Kind::Member, state.javaName, spot, {{Kind::Name, "this", spot, {}, {}}}, {}};
    if (index) target = {Kind::Index, "", spot, {target, *index}, {}};
    for (const Element& part : transition.children) out_.comments(part.notes);
    const auto assignments = transition.all("Assignment");
    const auto operations = transition.all("Operation");
    const auto results = transition.all("LocalVariableAssignment");
    if (assignments.size() + operations.size() != 1 || results.size() > 1) {
      error(transition.location, "transition-form", "a transition needs one `Assignment` or one `Operation`");
    }
    const std::optional<Expr> result = results.empty() ? std::nullopt : optional(*results[0], "value");
    if (operations.empty()) {
      assignState(target, parse(assignments[0]->require("value")), isRun && state.type.is(Base::List));
      if (result) java_.assign(*result, target, false);
    } else {
      Expr call = parse(operations[0]->require("method"));
      giveSubject(call, target);
      if (result) {
        java_.assign(*result, call, false);
      } else {
        java_.effect(call);
      }
      java_.publish(target);
    }
    for (const Element* invocation : transition.all("LocalVariableInvocation")) {
      std::optional<Expr> call = optional(*invocation, "method");
      if (call && call->kind == Kind::Call && result) giveSubject(*call, *result);
      if (call) java_.effect(*call);
    }
  }

  void assignState(const Expr& target, const Expr& source, bool isEmptyList) {
    if (!isEmptyList || source.kind != Kind::NewObject) return java_.assign(target, source, true);
    // The reset has made it empty already.
    java_.valueAs(source, java_.value(target).type);
    java_.publish(target);
  }

  void edge(const Element& element) {
    out_.comments(element.notes);
    std::vector<Expr> arguments;
    for (const Element* argument : element.all("EdgeParameter")) {
      out_.comments(argument->notes);
      arguments.push_back(parse(argument->require("value")));
    }
    const bool cancels = element.name == "Cancel";
    const std::optional<Expr> delay = cancels ? std::nullopt : optional(element, "delay");
    const std::optional<Expr> priority = cancels ? std::nullopt : optional(element, "priority");
    const std::optional<Expr> condition = optional(element, "condition");
    java_.edge({element.require("event").trimmed(), element.location, cancels, arguments,
                delay ? &*delay : nullptr, priority ? &*priority : nullptr,
                condition ? &*condition : nullptr});
  }

  Model& model_;
  Graph& graph_;
  const Element& event_;
  SourceWriter& out_;
  Translator java_;
};

class GraphWriter {
 public:
  GraphWriter(Model& model, Graph& graph, SourceWriter& out) : model_(model), graph_(graph), out_(out) {}

  void write() {
    out_.comments(graph_.element->notes);
    out_.open("graph " + graph_.name);
    for (const Element& child : graph_.element->children) {
      if (isCode(child)) attempt(*model_.diagnostics, [&] { members(child); });
    }
    for (const auto* group : {&graph_.parameters, &graph_.state}) {
      for (const Variable& one : *group) attempt(*model_.diagnostics, [&] { variable(one); });
    }
    const auto run = std::ranges::find(graph_.events, "Run", &Event::name);
    const Event* start = run == graph_.events.end() ? nullptr : &*run;
    attempt(*model_.diagnostics, [&] { reset(start); });
    if (start != nullptr) attempt(*model_.diagnostics, [&] { event(*start); });
    for (const Event& one : graph_.events) {
      if (&one != start) attempt(*model_.diagnostics, [&] { event(one); });
    }
    out_.close("endgraph");
  }

 private:
  void members(const Element& code) {
    out_.comments(code.notes);
    if (holdsStatements(code))
      error(code.location, "java-construct", "Java outside the events of a graph cannot be imported");
    Translator(model_, graph_, out_).statements(parseBlock(code.content));
  }

  void variable(const Variable& one) {
    out_.comments(one.element->notes);
    const std::string mode = one.isState && one.type.is(Base::List) ? "list of " + modeOf(one.type.listed())
                                                                    : model_.mode(one.type);
    const bool isRenamed = one.isState && one.name != one.javaName;
    out_.line(fmt::format("{} {} as {}{}", one.isState ? "state" : "parameter", one.name, withArticle(mode),
                          isRenamed ? " published as " + quoted(one.javaName, one.element->location) : ""));
  }

  void reset(const Event* run) {
    SourceWriter body;
    Translator java(model_, graph_, body);
    for (const Variable& one : graph_.state) {
      if (!one.allocation) continue;
      body.line(
          fmt::format("if dim.f({0}) = 0  {0} = {1}  always", one.name, java.value(*one.allocation).text));
    }
    if (run != nullptr) {
      EventWriter writer(model_, graph_, *run->element, body);
      runsAtReset_ = writer.needsReset();
      if (runsAtReset_) {
        writer.locals();
        writer.transitions(true);
      }
    }
    if (body.text().empty()) return;
    out_.blankLine();
    out_.open("on reset");
    out_.insert(body);
    out_.close("endreset");
  }

  void event(const Event& one) {
    const bool isRun = one.name == "Run";
    EventWriter writer(model_, graph_, *one.element, out_);
    out_.blankLine();
    writer.heading(one);
    writer.locals();
    writer.blocks();
    if (isRun && runsAtReset_) {
      writer.publishTransitions();
    } else {
      writer.transitions(isRun);
    }
    writer.edges();
    out_.close("endevent");
  }

  Model& model_;
  Graph& graph_;
  SourceWriter& out_;
  bool runsAtReset_ = false;
};

// A list that states no item type learns it from a trial, whose output and messages are thrown away.
void inferItemTypes(const Model& model, Graph& graph) {
  const auto isUntyped = [](const Variable& one) {
    return one.type.base == Base::List && one.type.item == Base::Unknown;
  };
  if (std::ranges::none_of(graph.state, isUntyped)) return;
  Diagnostics ignored;
  Model trial = model;
  trial.diagnostics = &ignored;
  SourceWriter discarded;
  GraphWriter(trial, graph, discarded).write();
}

}  // namespace

void writeGraph(Model& model, Graph& graph, SourceWriter& out) {
  inferItemTypes(model, graph);
  GraphWriter(model, graph, out).write();
}

}  // namespace elapse::viskit
