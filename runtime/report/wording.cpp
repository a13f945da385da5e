#include "runtime/report/wording.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "runtime/library/maths.h"
#include "runtime/text/numerals.h"
#include "runtime/text/rounding.h"

namespace elapse::rt {
namespace {

std::string counted(std::uint64_t count, const char* noun) {
  return joinParts(count, " ", noun, count == 1 ? "" : "s");
}

int magnitudeOf(double value) { return static_cast<int>(std::floor(maths::log10(value))); }

// Five digits of the mean, or more if the interval is so tight that its ends would look alike.
std::string rounded(double value, const Estimate& estimate, bool showsSign) {
  constexpr int kDigits = 5;
  constexpr int kMostDecimals = 10;
  if (!std::isfinite(value)) return shortestNumeral(value);
  const double halfWidth = estimate.halfWidth().value_or(0);
  std::array<char, 48> text{};
  int length = std::snprintf(text.data(), text.size(), "%+.10g", value);
  if (const double size = std::max(std::fabs(estimate.mean()), halfWidth); halfWidth > 0) {
    const int decimals = std::max(kDigits - 1 - magnitudeOf(size), 1 - magnitudeOf(halfWidth));
    if (decimals <= kMostDecimals && size < 1e15)
      length = std::snprintf(text.data(), text.size(), "%+.*f", std::max(decimals, 0), value);
  }
  const std::string_view signedText(text.data(), static_cast<std::size_t>(length));
  return std::string(signedText.substr(signedText.starts_with('+') && !(showsSign && value > 0) ? 1 : 0));
}

// Chooses the columns that this experiment has something to put in.
class FigureWriter {
 public:
  FigureWriter(const Report& report, std::span<const Summary::Measure> measures)
      : hasIntervals_(report.replications > 1), hasDifferences_(report.options.scenarios.rows.size() > 1) {
    for (const Summary::Measure& measure : measures) {
      for (const Summary::Cell& cell : measure.byScenario)
        hasCounts_ = hasCounts_ || cell.value.count() != report.replications;
    }
  }

  TextRow headings(TextRow row) const {
    if (hasCounts_) row.emplace_back("runs");
    row.emplace_back(hasIntervals_ ? "mean" : "value");
    if (hasIntervals_) row.emplace_back("95% interval");
    if (hasDifferences_) row.emplace_back("difference");
    if (hasDifferences_ && hasIntervals_) row.emplace_back("95% interval");
    return row;
  }

  TextRow figures(TextRow row, const Summary::Cell& cell) const {
    if (hasCounts_) row.push_back(std::to_string(cell.value.count()));
    add(row, cell.value, false);
    if (hasDifferences_) add(row, cell.difference, true);
    return row;
  }

 private:
  void add(TextRow& row, const Estimate& estimate, bool showsSign) const {
    const auto spell = [&](double offset) { return rounded(estimate.mean() + offset, estimate, showsSign); };
    row.push_back(estimate.count() == 0 ? "" : spell(0));
    const std::optional<double> halfWidth = estimate.halfWidth();
    if (hasIntervals_) row.push_back(halfWidth ? spell(-*halfWidth) + " to " + spell(*halfWidth) : "");
  }

  bool hasIntervals_;
  bool hasDifferences_;
  bool hasCounts_ = false;
};

}  // namespace

std::string headline(const Report& report) {
  const Options& options = report.options;
  const std::size_t scenarioCount = options.scenarios.rows.size();
  std::string line = scenarioCount > 1 ? counted(scenarioCount, "scenario") + ", " : "";
  if (options.replication) {
    line += joinParts("replication ", *options.replication);
  } else {
    line += counted(report.replications, "replication") + (scenarioCount > 1 ? " each" : "");
  }
  line += options.seed ? joinParts(", seed ", *options.seed) : ", no seed given";
  if (report.warmUp) line += joinParts(", warm-up ", *report.warmUp);
  if (options.until) line += joinParts(", until ", *options.until);
  return line;
}

Figures figuresOf(const Report& report, const Summary::Measure& measure) {
  const Scenarios& scenarios = report.options.scenarios;
  const std::vector<std::size_t> varied = scenarios.varied();
  const FigureWriter writer(report, {&measure, 1});
  TextRow names;
  for (const std::size_t position : varied) names.emplace_back(scenarios.parameters[position]->name);
  if (varied.empty()) names.emplace_back("scenario");
  Figures figures{{writer.headings(names)}, names.size()};
  for (std::size_t index = 0; index < scenarios.rows.size(); ++index) {
    TextRow labels;
    for (const std::size_t position : varied) labels.push_back(scenarios.rows[index][position]);
    if (varied.empty()) labels.push_back(std::to_string(index + 1));
    figures.rows.push_back(writer.figures(std::move(labels), measure.byScenario[index]));
  }
  return figures;
}

Figures figuresOfOnlyScenario(const Report& report) {
  const FigureWriter writer(report, report.summary.measures());
  Figures figures{{writer.headings({"result"})}, 1};
  for (const Summary::Measure& measure : report.summary.measures())
    figures.rows.push_back(writer.figures({measure.name}, measure.byScenario.front()));
  return figures;
}

std::vector<std::string> scenarioLabels(const Scenarios& scenarios) {
  const std::vector<std::size_t> varied = scenarios.varied();
  std::vector<std::string> labels;
  for (const std::vector<std::string>& row : scenarios.rows) {
    std::string label = varied.empty() ? joinParts("scenario ", labels.size() + 1) : "";
    for (const std::size_t position : varied)
      label += joinParts(label.empty() ? "" : ", ", scenarios.parameters[position]->name, "=", row[position]);
    labels.push_back(std::move(label));
  }
  return labels;
}

std::string cellLabel(const Histogram& histogram, std::size_t index) {
  const auto bound = [&histogram](std::size_t cells) {
    const double distance = histogram.width * static_cast<double>(cells);
    return withoutRoundingError(histogram.low + distance, std::max(std::fabs(histogram.low), distance));
  };
  const bool isLast = index + 1 == histogram.cells.size();
  if (index == 0) return isLast ? "all" : joinParts("below ", bound(1));
  return isLast ? joinParts(bound(index), " and over") : joinParts(bound(index), " to ", bound(index + 1));
}

}  // namespace elapse::rt
