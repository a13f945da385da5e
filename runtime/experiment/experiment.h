// A model under the options of an experiment, from the first pilot run to the last report.
#pragma once

#include "runtime/experiment/invocation.h"
#include "runtime/experiment/options.h"
#include "runtime/workers/cluster.h"

namespace elapse::rt {

enum ExitStatus : std::uint8_t { kSuccess = 0, kWrongUsage = 2, kRunTimeError = 3, kInterrupted = 130 };

// Returns the exit status. Throws UsageError before any run starts, or another error if output is lost.
int conductExperiment(const ElProgram& program, const Options& options, const Invocation& invocation,
                      const Cluster& cluster);

}  // namespace elapse::rt
