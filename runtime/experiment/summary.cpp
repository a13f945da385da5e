#include "runtime/experiment/summary.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kMostCells = 10'000'000;

// Cells with other bounds can't be pooled with those of the first run, and are left out.
void pool(std::vector<Histogram>& pooled, const Histogram& added) {
  const auto same = std::ranges::find(pooled, added.name, &Histogram::name);
  if (same == pooled.end()) return pooled.push_back(added);
  if (same->low != added.low || same->width != added.width || same->cells.size() != added.cells.size())
    return;
  for (std::size_t index = 0; index < added.cells.size(); ++index) same->cells[index] += added.cells[index];
}

}  // namespace

Summary::Summary(std::size_t scenarioCount)
    : scenarioCount_(scenarioCount), shapes_(std::min(scenarioCount, kScenariosWithShapes)) {}

void Summary::add(std::size_t scenario, const Findings& findings) {
  if (scenario == 0) std::ranges::fill(baseline_, std::nullopt);
  for (const auto& [name, value] : findings.results) {
    const auto [position, isNew] = positions_.try_emplace(name, measures_.size());
    if (isNew) {
      if (measures_.size() * scenarioCount_ > kMostCells)
        throw std::runtime_error(
            joinParts("the results times the scenarios exceed the limit of ", kMostCells));
      measures_.push_back({name, std::vector<Cell>(scenarioCount_)});
      baseline_.emplace_back();
    }
    Cell& cell = measures_[position->second].byScenario[scenario];
    std::optional<double>& baseline = baseline_[position->second];
    cell.value.add(value);
    if (scenario == 0) {
      baseline = value;
    } else if (baseline) {
      cell.difference.add(value - *baseline);
    }
  }
  if (scenario >= shapes_.size()) return;
  Shapes& shapes = shapes_[scenario];
  for (const Histogram& histogram : findings.histograms) pool(shapes.histograms, histogram);
  pool(shapes.series, findings.series);
  shapes.runsWithHistograms += findings.histograms.empty() ? 0 : 1;
  shapes.runsWithSeries += findings.series.empty() ? 0 : 1;
}

Summary::Widest Summary::widest(const std::vector<std::string>& names) const {
  Widest widest;
  for (const Measure& measure : measures_) {
    if (!names.empty() && std::ranges::find(names, measure.name) == names.end()) continue;
    for (const Cell& cell : measure.byScenario) {
      // No number of runs would give these an interval.
      if (cell.value.count() == 0 || !std::isfinite(cell.value.mean())) continue;
      const double halfWidth = cell.value.halfWidth().value_or(INFINITY);
      const double share = halfWidth == 0 ? 0 : halfWidth / std::fabs(cell.value.mean());
      if (share > widest.share) widest = {&measure, share};
    }
  }
  return widest;
}

}  // namespace elapse::rt
