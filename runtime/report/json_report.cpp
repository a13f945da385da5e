// An array of flat records, which is the form that pandas and R turn into a table unaided.
#include <algorithm>

#include "runtime/report/json.h"
#include "runtime/report/report.h"

namespace elapse::rt {
namespace {

void addEstimate(json::Members& members, const char* name, const std::string& prefix,
                 const Estimate& estimate) {
  const std::optional<double> halfWidth = estimate.halfWidth();
  members.emplace_back(name, estimate.count() == 0 ? "null" : json::number(estimate.mean()));
  members.emplace_back(prefix + "low", halfWidth ? json::number(estimate.mean() - *halfWidth) : "null");
  members.emplace_back(prefix + "high", halfWidth ? json::number(estimate.mean() + *halfWidth) : "null");
}

std::string recordOf(const Report& report, std::size_t scenario, const Summary::Measure& measure) {
  const Options& options = report.options;
  const Summary::Cell& cell = measure.byScenario[scenario];
  json::Members members{{"scenario", std::to_string(scenario + 1)},
                        {"result", json::text(measure.name)},
                        {"runs", std::to_string(cell.value.count())}};
  addEstimate(members, "mean", "", cell.value);
  addEstimate(members, "difference", "difference_", cell.difference);
  members.emplace_back("seed", options.seed ? std::to_string(*options.seed) : "null");
  members.emplace_back("warm_up", json::number(report.warmUp));

  json::Members parameters;
  for (const ElParameter* parameter : options.scenarios.parameters) {
    const std::string& value = options.scenarios.rows[scenario][parameters.size()];
    const bool clashes =
        std::ranges::any_of(members, [=](const auto& member) { return member.first == parameter->name; });
    parameters.emplace_back(joinParts(parameter->name, clashes ? " (parameter)" : ""),
                            parameter->mode == kElTextParameter ? json::text(value) : value);
  }
  members.insert(members.begin() + 1, parameters.begin(), parameters.end());
  return json::object(members);
}

}  // namespace

std::string jsonReport(const Report& report) {
  std::vector<std::string> records;
  for (std::size_t scenario = 0; scenario < report.options.scenarios.rows.size(); ++scenario) {
    for (const Summary::Measure& measure : report.summary.measures())
      records.push_back(recordOf(report, scenario, measure));
  }
  return json::array(records, ",\n ") + '\n';
}

}  // namespace elapse::rt
