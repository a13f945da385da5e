#include "compiler/import/schema.h"

#include <algorithm>
#include <array>

#include "compiler/import/refusal.h"

namespace elapse::viskit {
namespace {

// The lists are words separated by blanks.
struct Rule {
  std::string_view element;
  std::string_view attributes;
  std::string_view children;
};

constexpr std::string_view kValues = "TerminalParameter MultiParameter FactoryParameter";
constexpr std::string_view kIgnored =
    "Coordinate head meta Output Experiment DesignPoint DesignParameters Results Log EventGraph";
constexpr std::string_view kCode = "SourceCodeBlock Code";
constexpr std::string_view kRemarks = "description author version xmlns";

constexpr Rule kGraph{"SimEntity", "name package extend implement",
                      "Parameter StateVariable Event SourceCodeBlock Code"};
constexpr Rule kAssembly{"SimkitAssembly", "name package extend",
                         "SimEntity SimEventListenerConnection Adapter PropertyChangeListener "
                         "PropertyChangeListenerConnection Schedule"};
constexpr std::array kInGraph{
    Rule{"Parameter", "name type", ""},
    Rule{"StateVariable", "name type", ""},
    Rule{"Event", "name", "Argument LocalVariable StateTransition Schedule Cancel SourceCodeBlock Code"},
    Rule{"Argument", "name type", ""},
    Rule{"LocalVariable", "name type value", ""},
    Rule{"StateTransition", "state index",
         "Assignment Operation LocalVariableAssignment LocalVariableInvocation"},
    Rule{"Assignment", "value", ""},
    Rule{"Operation", "method", ""},
    Rule{"LocalVariableAssignment", "value", ""},
    Rule{"LocalVariableInvocation", "method", ""},
    Rule{"Schedule", "event delay condition priority", "EdgeParameter"},
    Rule{"Cancel", "event condition", "EdgeParameter"},
    Rule{"EdgeParameter", "value type", ""},
    Rule{"SourceCodeBlock", "language", ""},
    Rule{"Code", "language", ""},
};
constexpr std::array kInAssembly{
    Rule{"SimEntity", "name type", kValues},
    Rule{"TerminalParameter", "name type value", ""},
    Rule{"MultiParameter", "name type", kValues},
    Rule{"FactoryParameter", "name type factory method", kValues},
    Rule{"SimEventListenerConnection", "source listener", ""},
    Rule{"Adapter", "name from to eventHeard eventSent", ""},
    Rule{"PropertyChangeListener", "name type mode meanStatistics countStatistics", kValues},
    Rule{"PropertyChangeListenerConnection", "source listener property", ""},
    Rule{"Schedule",
         "stopTime verbose saveReplicationData numberReplications printReplicationReports printSummaryReport",
         ""},
};

bool isAmong(std::string_view word, std::string_view list) {
  return fmt::format(" {} ", list).find(fmt::format(" {} ", word)) != std::string::npos;
}

template <class Rules>
void apply(Element& element, const Rule& rule, const Rules& rules, Diagnostics& diagnostics) {
  for (const auto& [name, text] : element.attributes) {
    const bool isKnown =
        isAmong(name, rule.attributes) || isAmong(name, kRemarks) || name.find(':') != std::string::npos;
    if (isKnown || text.isBlank()) continue;
    diagnostics.warning(text.where(), "unknown-attribute", "the attribute `{}` of `{}` is ignored", name,
                        element.name);
  }
  if (!element.content.isBlank() && !isAmong(element.name, kCode)) {
    diagnostics.error(element.location, "unknown-element", "`{}` cannot hold text", element.name);
  }
  std::vector<Element> kept;
  for (Element& child : element.children) {
    if (child.name == "Comment" || isAmong(child.name, kIgnored)) {
      element.notes.insert(element.notes.end(), child.notes.begin(), child.notes.end());
      if (child.name == "Comment") element.notes.push_back(child.content.value);
    } else if (isAmong(child.name, rule.children)) {
      apply(child, *std::ranges::find(rules, child.name, &Rule::element), rules, diagnostics);
      kept.push_back(std::move(child));
    } else {
      diagnostics.error(child.location, "unknown-element", "`{}` cannot hold an element `{}`", element.name,
                        child.name);
    }
  }
  element.children = std::move(kept);
}

}  // namespace

void applySchema(Element& root, Diagnostics& diagnostics) {
  if (root.name == kGraph.element) return apply(root, kGraph, kInGraph, diagnostics);
  if (root.name == kAssembly.element) return apply(root, kAssembly, kInAssembly, diagnostics);
  error(root.location, "not-viskit",
        "the root is `{}`, but Viskit's is `SimEntity` for an event graph, or `SimkitAssembly`", root.name);
}

}  // namespace elapse::viskit
