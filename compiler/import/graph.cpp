#include "compiler/import/graph.h"

#include <algorithm>

#include "compiler/import/java_parser.h"
#include "compiler/import/refusal.h"

namespace elapse::viskit {
namespace {

void checkParent(const Element& root) {
  const std::string parent = simpleName(root.word("extend"));
  const Text* foreign = parent.empty() || parent == "SimEntityBase" || parent == "BasicSimEntity"
                            ? root.find("implement")
                            : root.find("extend");
  if (foreign == nullptr) return;
  error(foreign->where(), "java-class",
        "the Java class `{}` cannot be imported: a graph must build on SimEntityBase alone",
        foreign->trimmed());
}

void declareEvent(Model& model, Graph& graph, const Element& element) {
  Event event{element.require("name").trimmed(), model.heardAs(element.word("name")), "", {}, &element};
  for (const Element* argument : element.all("Argument"))
    event.arguments.push_back(resolve(parseType(argument->require("type")).type));
  if (event.heardAs == "Run" && !event.arguments.empty())
    error(element.location, "event-arguments", "Run takes no arguments");
  for (const Event& other : graph.events) {
    if (other.heardAs != event.heardAs || other.arguments != event.arguments) continue;
    error(element.location, "declared-twice", "`{}` is the same event as `{}`, on line {}", event.javaName,
          other.javaName, other.element->location.line);
  }
  event.name = event.heardAs == "Run" ? "Run" : graph.namer.claim(event.javaName);
  graph.events.push_back(std::move(event));
}

void declareVariable(Graph& graph, const Element& element) {
  const std::string name = element.require("name").trimmed();
  if (graph.member(name) != nullptr)
    error(element.location, "declared-twice", "`{}` is declared twice", name);
  Expr type = parseType(element.require("type"));
  Variable variable{
      name, graph.namer.claim(name), resolve(type.type), element.name == "StateVariable", &element, {}};
  if (!variable.isState) return graph.parameters.push_back(std::move(variable));
  if (variable.type.rank > 1)
    error(type.spot.where(), "java-construct", "a state variable of {} dimensions cannot be imported",
          variable.type.rank);
  if (!type.operands.empty()) variable.allocation = std::move(type);
  graph.properties.insert(name);
  graph.state.push_back(std::move(variable));
}

void declareMembers(Model& model, Graph& graph) {
  const std::size_t errorsBefore = model.diagnostics->errorCount();
  graph.namer = model.namer;
  attempt(*model.diagnostics, [&] { checkParent(*graph.element); });
  // Events have the first choice of names, since other graphs know them.
  for (const Element* event : graph.element->all("Event"))
    attempt(*model.diagnostics, [&] { declareEvent(model, graph, *event); });
  for (const Element& child : graph.element->children) {
    if (child.name == "Parameter" || child.name == "StateVariable")
      attempt(*model.diagnostics, [&] { declareVariable(graph, child); });
  }
  graph.isSound = model.diagnostics->errorCount() == errorsBefore;
}

void addGraph(Model& model, const Element& root) {
  const std::string name = root.require("name").trimmed();
  for (const Graph& other : model.graphs) {
    if (other.javaName != name || other.element->word("package") != root.word("package")) continue;
    error(root.location, "declared-twice", "the graph `{}` is also in {}", name,
          other.element->location.file->path());
  }
  Graph& graph = model.graphs.emplace_back();
  graph.element = &root;
  graph.javaName = name;
}

}  // namespace

Variable* Graph::member(const std::string& wanted) {
  for (std::vector<Variable>* group : {&parameters, &state}) {
    if (const auto found = std::ranges::find(*group, wanted, &Variable::javaName); found != group->end())
      return &*found;
  }
  return nullptr;
}

const std::string& Model::heardAs(const std::string& eventName) {
  const auto [entry, isNew] = eventNames_.try_emplace(eventName.substr(0, eventName.find('_')));
  if (isNew) entry->second = eventNamer_.claim(entry->first);
  return entry->second;
}

std::string Model::mode(Type type) {
  if (type.base == Base::List) listedModes.insert(modeOf(type.listed()));
  return modeOf(type);
}

void declareGraphs(Model& model, const std::vector<const Element*>& roots) {
  for (const Element* root : roots) attempt(*model.diagnostics, [&] { addGraph(model, *root); });
  // The order of the command line must not show in the result.
  std::ranges::sort(model.graphs, {},
                    [](const Graph& graph) { return graph.javaName + ' ' + graph.element->word("package"); });
  for (Graph& graph : model.graphs) graph.name = model.namer.claim(graph.javaName);
  for (Graph& graph : model.graphs) declareMembers(model, graph);
}

}  // namespace elapse::viskit
