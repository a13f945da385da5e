// Chooses a warm-up by MSER-5: the cut that leaves the mean of the rest with the least standard error.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/experiment/series.h"

namespace elapse::rt {

// How many observations to drop. Nothing if the best cut is in the second half, so that the values may not
// have settled at all.
std::optional<std::size_t> mser5(std::span<const double> observations);

// The longest warm-up that any series of any scenario needs.
class WarmUpChoice {
 public:
  // The series of each pilot run of one scenario.
  void consider(const std::vector<std::vector<Series>>& pilots);

  // Nothing if the runs can't tell.
  std::optional<double> time() const;
  std::string explanation() const;

 private:
  bool hasSeries_ = false;
  std::optional<double> longest_;
  std::string slowest_;
  std::string unsettled_;
};

}  // namespace elapse::rt
