#pragma once

#include <vector>

#include "runtime/experiment/results.h"
#include "runtime/run/host.h"

namespace elapse::rt {

struct Replication {
  bool hasFinished() const {
    return outcome.kind == Outcome::Kind::Returned || outcome.kind == Outcome::Kind::Stopped;
  }

  Outcome outcome;
  std::vector<Result> results;
};

// Runs the whole program once from a fresh state, and closes its units.
Replication replicate(const ElProgram& program, RunSettings settings);

}  // namespace elapse::rt
