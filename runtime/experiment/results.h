// What a run has reported.
#pragma once

#include <string>
#include <vector>

namespace elapse::rt {

struct Result {
  std::string name;
  double value = 0;
};

struct Histogram {
  std::string name;
  bool isTimed = false;  // Its cells hold times, not counts.
  double low = 0;
  double width = 0;
  std::vector<double> cells;
};

struct Readings {
  std::vector<Result> results;
  std::vector<Histogram> histograms;
};

void beginResults();
void endResults() noexcept;

// Reports the global and class statistics, unless the model reports for itself.
void reportByDefault();

// The present values of the global numbers and statistics that the catalog offers to a host.
Readings readGlobals();

// In the order in which each name was first reported, with its last value.
const std::vector<Result>& reportedResults();
const std::vector<Histogram>& reportedHistograms();

}  // namespace elapse::rt
