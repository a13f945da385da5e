// The mean of independent observations, with its 95% confidence interval.
#pragma once

#include <cstdint>
#include <optional>

#include "runtime/interface.h"

namespace elapse::rt {

// The value that Student's t stays within, either side of 0, 95% of the time.
double criticalT(std::uint64_t degreesOfFreedom);

class Estimate {
 public:
  void add(double value);

  std::uint64_t count() const { return count_; }
  double mean() const;
  // Nothing with fewer than two observations, or with one that is not finite.
  std::optional<double> halfWidth() const;

 private:
  std::uint64_t count_ = 0;
  ElMoments moments_{};
  double unbounded_ = 0;  // The sum of the observations that are not finite.
};

}  // namespace elapse::rt
