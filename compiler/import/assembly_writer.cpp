#include "compiler/import/assembly_writer.h"

#include <algorithm>
#include <numeric>

#include "compiler/import/java_parser.h"
#include "compiler/import/refusal.h"
#include "compiler/import/translator.h"
#include "compiler/import/values.h"
#include "compiler/source/spelling.h"

namespace elapse::viskit {
namespace {

// An entity or a property listener.
struct Part {
  std::string name;
  bool isListener = false;
  bool isSound = false;          // Otherwise its mistake is reported, and its connections are passed over.
  const Graph* graph = nullptr;  // Of an entity.
  std::string property;          // The only one that a statistic hears, if it names one.
};

bool isTrue(const Element& element, std::string_view attribute) {
  const std::string word = element.word(attribute);
  if (!word.empty() && word != "true" && word != "false") {
    error(element.require(attribute).where(), "attribute-value", "`{}` must be `true` or `false`, not `{}`",
          attribute, word);
  }
  return word == "true";
}

bool listensToDesignPoints(const Element& listener) {
  const std::string mode = listener.word("mode");
  for (const std::string_view known : {"", "listener", "replicationStat", "replicationStats"}) {
    if (mode == known) return false;
  }
  if (mode == "designPointStat" || mode == "designPointStats") return true;
  error(listener.require("mode").where(), "attribute-value",
        "`mode` must be `listener`, `replicationStat` or `designPointStat`, not `{}`", mode);
}

std::string listenerClass(const Text& type) {
  const std::string name = simpleName(type.trimmed());
  if (name == "SimpleStatsTally") return "Statistic";
  if (name == "SimpleStatsTimeVarying") return "Time_Average";
  if (name == "CollectionSizeTimeVaryingStats") return "Size_Average";
  if (name == "SimplePropertyDumper") return "Dumper";
  error(type.where(), "java-class", "the Java class `{}` cannot be imported as a property listener",
        type.trimmed());
}

class AssemblyWriter {
 public:
  AssemblyWriter(Model& model, const Element& assembly, SourceWriter& parameters, SourceWriter& main)
      : model_(model),
        diagnostics_(*model.diagnostics),
        assembly_(assembly),
        parameters_(parameters),
        out_(main) {
    for (const Graph& graph : model.graphs) {
      for (const Variable& parameter : graph.parameters) namer_.avoid(parameter.name);
    }
  }

  void write() {
    out_.open("main");
    SourceWriter run;
    attempt(diagnostics_, [&] { schedule(run); });
    each({"SimEntity"}, &AssemblyWriter::entity);
    each({"SimEventListenerConnection", "Adapter"}, &AssemblyWriter::eventConnection);
    each({"PropertyChangeListener"}, &AssemblyWriter::listener);
    each({"PropertyChangeListenerConnection"}, &AssemblyWriter::propertyConnection);
    out_.insert(run);
    out_.close("end");
  }

 private:
  void each(std::initializer_list<std::string_view> names, void (AssemblyWriter::*writeOne)(const Element&)) {
    for (const Element& child : assembly_.children) {
      if (std::ranges::find(names, child.name) == names.end()) continue;
      out_.comments(child.notes);
      attempt(diagnostics_, [&] { (this->*writeOne)(child); });
    }
    if (!parts_.empty()) out_.blankLine();
  }

  std::string setting(const Expr& value, Type wanted, const std::string& label) {
    const Translator::Hoist hoist = [&](const std::string& name, const Code& constant) {
      parameters_.line(fmt::format("define {} as {} parameter with default {}", name,
                                   withArticle(modeOf(constant.type)), constant.text));
      return name;
    };
    return Translator(model_, noGraph_, out_).setting(value, wanted, label, hoist).at(Level::Sum);
  }

  void passOver(Location where, const std::string& reason) {
    diagnostics_.warning(where, "no-effect", "this has no effect: {}", reason);
    out_.comment("Left out, since " + reason + '.');
  }

  // ---- Entities ----

  Part& addPart(const Element& element) {
    const std::string name = element.require("name").trimmed();
    const auto [entry, isNew] = parts_.try_emplace(name);
    if (!isNew) error(element.location, "declared-twice", "`{}` is declared twice", name);
    entry->second.name = namer_.claim(name);
    return entry->second;
  }

  static std::string title(const Part& part, const Element& element) {
    return part.name == element.word("name") ? ""
                                             : " named " + quoted(element.word("name"), element.location);
  }

  // Packages were often renamed, so one counts only between graphs of the same name.
  [[nodiscard]] const Graph& graphOf(const Text& type) const {
    std::vector<const Graph*> found;
    for (const Graph& graph : model_.graphs) {
      if (graph.element->word("package") + '.' + graph.javaName == type.trimmed()) return graph;
      if (graph.javaName == simpleName(type.trimmed())) found.push_back(&graph);
    }
    if (found.size() == 1) return *found.front();
    error(type.where(), "missing-graph",
          "the graph `{}` is missing: name its XML file too; a compiled Java class cannot be imported",
          type.trimmed());
  }

  // For each parameter, the position of its argument.
  std::vector<std::size_t> bind(const Element& element, const Graph& graph,
                                const std::vector<Expr>& arguments) {
    std::vector<std::string> wanted;
    for (const Variable& parameter : graph.parameters) wanted.push_back(parameter.javaName);
    if (arguments.size() != wanted.size()) {
      error(element.location, "entity-arguments", "`{}` takes ({}), but `{}` has {} argument{}",
            graph.javaName, joined(wanted), element.word("name"), arguments.size(),
            arguments.size() == 1 ? "" : "s");
    }
    const auto fitsParameter = [&](const Expr& argument, const Variable& parameter) {
      return fits(typeOf(argument, parameter.type), parameter.type);
    };
    std::vector<std::size_t> order(wanted.size());
    std::iota(order.begin(), order.end(), 0);
    const auto misfit = std::ranges::mismatch(arguments, graph.parameters, fitsParameter);
    if (misfit.in1 == arguments.end()) {
      warnOfNames(element, wanted);
      return order;
    }

    std::set<std::size_t> used;
    for (std::size_t at = 0; at < order.size(); ++at) {
      const auto isCandidate = [&](const Expr& argument) {
        return fitsParameter(argument, graph.parameters[at]);
      };
      order[at] = static_cast<std::size_t>(std::ranges::find_if(arguments, isCandidate) - arguments.begin());
      if (std::ranges::count_if(arguments, isCandidate) == 1 && used.insert(order[at]).second) continue;
      error(misfit.in1->spot.where(), "entity-arguments",
            "the parameter `{}` of `{}` is {}, but this argument is {}; arguments bind by position, to ({})",
            misfit.in2->javaName, graph.javaName, describe(misfit.in2->type),
            describe(typeOf(*misfit.in1, misfit.in2->type)), joined(wanted));
    }
    diagnostics_.warning(element.location, "arguments-reordered",
                         "the arguments of `{}` are not in the order ({}); each is bound to the only "
                         "parameter that its type fits",
                         element.word("name"), joined(wanted));
    return order;
  }

  Type typeOf(const Expr& argument, Type wanted) {
    // A new list may leave its item type to the parameter.
    Type type = Translator(model_, noGraph_, out_).value(argument).type;
    if (type.item == Base::Unknown && type.base == wanted.base) type.item = wanted.item;
    return type;
  }

  // Viskit ignores the names of arguments, and they are often stale. Still, a complete set in another order
  // is suspect.
  void warnOfNames(const Element& element, const std::vector<std::string>& wanted) {
    std::vector<std::string> given;
    for (const Element& child : element.children) given.push_back(child.word("name"));
    if (given == wanted || !std::ranges::is_permutation(given, wanted)) return;
    diagnostics_.warning(element.location, "argument-names",
                         "the arguments of `{}` are named ({}), but they bind by position, to ({})",
                         element.word("name"), joined(given), joined(wanted));
  }

  void entity(const Element& element) {
    Part& part = addPart(element);
    const Graph& graph = graphOf(element.require("type"));
    if (!graph.isSound) return;
    std::vector<std::string> notes;
    const std::vector<Expr> arguments = argumentsOf(element, notes);
    const std::vector<std::size_t> order = bind(element, graph, arguments);
    out_.comments(notes);
    out_.line(fmt::format("component {} is {}{}{}", part.name, withArticle(graph.name), title(part, element),
                          order.empty() ? "" : " with"));
    for (std::size_t at = 0; at < order.size(); ++at) {
      const Variable& parameter = graph.parameters[at];
      const std::string value =
          setting(arguments[order[at]], parameter.type, part.name + '.' + parameter.name);
      out_.line(fmt::format("   {} = {}{}", parameter.name, value, at + 1 < order.size() ? "," : ""));
    }
    part.graph = &graph;
    part.isSound = true;
  }

  // ---- Connections ----

  [[nodiscard]] const Part& partNamed(const Element& connection, std::string_view attribute,
                                      bool isListener) const {
    const Text& name = connection.require(attribute);
    const auto found = parts_.find(name.trimmed());
    if (found == parts_.end() || found->second.isListener != isListener) {
      error(name.where(), "unknown-part", "the assembly has no {} `{}`",
            isListener ? "property listener" : "entity", name.trimmed());
    }
    return found->second;
  }

  // Simkit keeps its listeners in sets, so connecting one again changes nothing.
  void connectOnce(const Element& element, const std::string& statement) {
    if (!connections_.insert(statement).second)
      return passOver(element.location, "the same connection is made earlier");
    out_.line(statement);
  }

  void eventConnection(const Element& element) {
    const bool adapts = element.name == "Adapter";
    const Part& source = partNamed(element, adapts ? "from" : "source", false);
    const Part& target = partNamed(element, adapts ? "to" : "listener", false);
    if (!source.isSound || !target.isSound) return;
    if (!adapts) return connectOnce(element, fmt::format("connect {} to {}", source.name, target.name));

    const std::string heard = model_.heardAs(element.require("eventHeard").trimmed());
    const std::string sent = model_.heardAs(element.require("eventSent").trimmed());
    const auto isForwarded = [&](const Event& event) {
      return event.heardAs == heard && std::ranges::any_of(target.graph->events, [&](const Event& other) {
               return other.heardAs == sent && other.arguments == event.arguments;
             });
    };
    if (heard == "Run" || sent == "Run") return passOver(element.location, "Run is never heard");
    if (std::ranges::none_of(source.graph->events, isForwarded)) {
      return passOver(element.location,
                      fmt::format("`{}` has no event `{}` whose arguments fit an event `{}` of `{}`",
                                  element.word("from"), element.word("eventHeard"), element.word("eventSent"),
                                  element.word("to")));
    }
    out_.line(
        fmt::format("adapt {} of {} to {} of {}{}", heard, source.name, sent, target.name,
                    element.find("name") == nullptr ? "" : "   '' " + Namer().claim(element.word("name"))));
  }

  void listener(const Element& element) {
    Part& part = addPart(element);
    part.isListener = true;
    const std::string kind = listenerClass(element.require("type"));
    const bool isStatistic = kind != "Dumper";
    std::vector<std::string> notes;
    const std::vector<Expr> arguments = argumentsOf(element, notes);
    if (arguments.size() > (isStatistic ? 1 : 0) ||
        (!arguments.empty() && arguments[0].kind != Expr::Kind::String)) {
      error(element.location, "entity-arguments", "`{}` can be imported only with {}", element.word("type"),
            isStatistic ? "the name of a property, as a string" : "no arguments");
    }
    out_.comments(notes);
    if (!arguments.empty()) part.property = arguments[0].text;
    const auto isOwn = [&](const Element* connection) {
      return connection->word("listener") == element.word("name");
    };
    if (listensToDesignPoints(element) &&
        std::ranges::none_of(assembly_.all("PropertyChangeListenerConnection"), isOwn)) {
      return passOver(
          element.location,
          fmt::format("the summary after the replications takes the place of `{}`", element.word("name")));
    }
    const bool counts = isTrue(element, "countStatistics") && isStatistic;
    const std::string_view summary = !counts                             ? ""
                                     : isTrue(element, "meanStatistics") ? " summarised by both"
                                                                         : " summarised by count";
    out_.line(
        fmt::format("listener {} is {}{}{}", part.name, withArticle(kind), title(part, element), summary));
    part.isSound = true;
  }

  void propertyConnection(const Element& element) {
    const Part& source = partNamed(element, "source", false);
    const Part& target = partNamed(element, "listener", true);
    if (!source.isSound || !target.isSound) return;
    const std::string property = target.property.empty() ? element.word("property") : target.property;
    if (element.find("property") != nullptr && element.word("property") != property) {
      return passOver(element.location,
                      fmt::format("`{}` hears only `{}`, and not `{}`", element.word("listener"), property,
                                  element.word("property")));
    }
    if (!property.empty() && !source.graph->properties.contains(property)) {
      return passOver(element.location,
                      fmt::format("`{}` never publishes `{}`", element.word("source"), property));
    }
    connectOnce(element, fmt::format("attach {} to {}{}", target.name, source.name,
                                     property.empty() ? "" : " for " + quoted(property, element.location)));
  }

  // ---- The run ----

  std::string runSetting(const Element* schedule, const std::string& attribute, Type type,
                         const char* usual) {
    Text written{usual, nullptr, {}};
    if (const Text* given = schedule == nullptr ? nullptr : schedule->find(attribute)) written = *given;
    // These are data, in the forms that Java reads, and not Java source.
    if (type.is(Base::Boolean)) written.value = foldCase(written.value);
    if (written.trimmed() == "Infinity") written.value = "Double.POSITIVE_INFINITY";
    std::vector<std::string> comments;
    return setting(parseValue(written, comments), type, namer_.claim(attribute));
  }

  void schedule(SourceWriter& run) {
    const std::vector<const Element*> all = assembly_.all("Schedule");
    if (all.size() > 1) error(all[1]->location, "declared-twice", "an assembly has only one `Schedule`");
    const Element* element = all.empty() ? nullptr : all.front();
    if (element != nullptr) run.comments(element->notes);
    if (element == nullptr || element->find("stopTime") == nullptr) {
      diagnostics_.warning(element == nullptr ? assembly_.location : element->location, "no-stop-time",
                           "the assembly gives no stop time, so the parameter `stopTime` is 100");
    }
    const std::string stop = runSetting(element, "stopTime", {Base::Double}, "100");
    const std::string times = runSetting(element, "numberReplications", {Base::Integer}, "30");
    const std::string verbose = runSetting(element, "verbose", {Base::Boolean}, "false");
    run.line(fmt::format("run the graphs {} times until {} verbosely if {}", times, stop, verbose));
  }

  Model& model_;
  Diagnostics& diagnostics_;
  const Element& assembly_;
  SourceWriter& parameters_;
  SourceWriter& out_;
  Namer namer_;
  Graph noGraph_;  // An assembly's values can name no variables.
  std::map<std::string, Part> parts_;
  std::set<std::string> connections_;
};

}  // namespace

void writeAssembly(Model& model, const Element& assembly, SourceWriter& parameters, SourceWriter& main) {
  AssemblyWriter(model, assembly, parameters, main).write();
}

}  // namespace elapse::viskit
