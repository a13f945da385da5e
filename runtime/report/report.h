// All that an experiment has found, and the forms in which it is told.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/experiment/invocation.h"
#include "runtime/experiment/options.h"
#include "runtime/experiment/summary.h"

namespace elapse::rt {

struct Report {
  const Options& options;
  const Invocation& invocation;
  Summary summary;
  std::uint64_t replications = 0;
  std::optional<double> warmUp{};
  std::vector<std::string> remarks{};  // Sentences.
};

// What one run reported, in full precision.
std::string findingsText(const Findings& findings);
std::string summaryText(const Report& report);
std::string jsonReport(const Report& report);
std::string htmlReport(const Report& report);

}  // namespace elapse::rt
