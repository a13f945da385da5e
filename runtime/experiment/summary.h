// What the runs of an experiment add up to.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "runtime/experiment/estimate.h"
#include "runtime/experiment/replication.h"

namespace elapse::rt {

// It must be given the runs of one replication after another, each starting with the first scenario. So
// the sums never depend on which run finished first, and pairing needs only the latest run.
class Summary {
 public:
  struct Cell {
    Estimate value;
    Estimate difference;  // From the first scenario, in the same replication.
  };
  struct Measure {
    std::string name;
    std::vector<Cell> byScenario;
  };
  // Of one scenario. Both are pooled over its runs.
  struct Shapes {
    std::vector<Histogram> histograms;
    std::vector<Series> series;
    std::uint64_t runsWithHistograms = 0;
    std::uint64_t runsWithSeries = 0;
  };

  // More lines than this in one chart can't be told apart.
  static constexpr std::size_t kScenariosWithShapes = 8;

  explicit Summary(std::size_t scenarioCount);

  // A run that failed is added too, with no results.
  void add(std::size_t scenario, const Findings& findings);

  // In the order in which they were first reported.
  const std::vector<Measure>& measures() const { return measures_; }
  const std::vector<Shapes>& shapes() const { return shapes_; }

  // The interval that is widest as a share of its mean, among the results of those names, or all if none is
  // given. The measure is null if there are none.
  struct Widest {
    const Measure* measure = nullptr;
    double share = 0;
  };
  Widest widest(const std::vector<std::string>& names) const;

 private:
  std::size_t scenarioCount_;
  std::vector<Measure> measures_;
  std::unordered_map<std::string, std::size_t> positions_;
  std::vector<std::optional<double>> baseline_;  // For each measure.
  std::vector<Shapes> shapes_;
};

}  // namespace elapse::rt
