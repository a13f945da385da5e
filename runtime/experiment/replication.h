#pragma once

#include <string>
#include <vector>

#include "runtime/experiment/inspection.h"
#include "runtime/experiment/results.h"
#include "runtime/experiment/series.h"
#include "runtime/run/host.h"

namespace elapse::rt {

// What a run leaves behind.
struct Findings {
  std::vector<Result> results;
  std::vector<Histogram> histograms;
  std::vector<Series> series;
  std::vector<std::string> files;      // Those that it wrote under a name of its own.
  std::vector<std::string> dataFiles;  // Those that it read.
  bool missedWarmUp = false;           // It ended first.
};

struct Replication {
  bool hasFinished() const {
    return outcome.kind == Outcome::Kind::Returned || outcome.kind == Outcome::Kind::Stopped;
  }

  Outcome outcome;
  Findings findings;
  bool mayLeaveState = false;  // In foreign code, where a fresh Run does not reach.
};

// Runs the whole program once from a fresh state, then its end hooks, and closes its units.
Replication replicate(const ElProgram& program, RunSettings settings, Inspector* inspector = nullptr);

}  // namespace elapse::rt
