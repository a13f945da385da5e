// Whether the replications so far give what `--precision` asks for.
#pragma once

#include <string>

#include "runtime/experiment/options.h"
#include "runtime/experiment/summary.h"

namespace elapse::rt {

class PrecisionGoal {
 public:
  PrecisionGoal(double share, const Options& options, const Summary& summary)
      : share_(share), chosen_(options.preciseResults), summary_(summary) {}

  // The widest interval, as a multiple of what is allowed. It is 0 if more runs could not help.
  double excess() const;
  // Throws UsageError if `--precision-of` names a result that no run reported.
  void requireChosenResults(std::uint64_t replications) const;
  std::string remark(std::uint64_t replications) const;

  bool lacksChosenResult() const { return firstUnreported() != nullptr; }

 private:
  const std::string* firstUnreported() const;

  double share_;
  const std::vector<std::string>& chosen_;
  const Summary& summary_;
};

}  // namespace elapse::rt
