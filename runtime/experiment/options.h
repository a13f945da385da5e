// The command line of a built model.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/experiment/inspection.h"
#include "runtime/experiment/scenarios.h"
#include "runtime/experiment/usage_error.h"
#include "runtime/interface.h"

namespace elapse::rt {

inline constexpr std::uint64_t kFewestForPrecision = 10;
inline constexpr std::uint64_t kMostForPrecision = 10'000;

struct Options {
  // For each scenario. Under `--precision` it is the cap.
  std::uint64_t replicationCount() const;
  std::uint64_t firstReplication() const { return replication.value_or(1); }
  bool isOneRun() const { return scenarios.rows.size() == 1 && replicationCount() == 1; }

  bool wantsHelp = false;
  bool isExperiment = false;  // Some option was given, other than those that only follow the run.
  Scenarios scenarios;
  std::string scenarioFile;
  std::optional<std::uint64_t> replications, replication, jobs;
  std::optional<std::uint64_t> seed;  // Set whenever the options select the modern generator.
  std::optional<double> precision, warmUp, until;
  std::vector<std::string> preciseResults;  // Those that `precision` applies to; empty for all.
  bool choosesWarmUp = false;
  std::string csv, json, html;
  bool resumes = false;
  InspectionOptions inspection;
  std::vector<std::string> arguments;
  std::vector<std::string> warnings;
};

// `words` are those after the model's name. Throws UsageError.
Options parseOptions(const ElProgram& program, std::span<const char* const> words);

std::string helpText(const ElProgram& program, std::string_view modelName);

}  // namespace elapse::rt
