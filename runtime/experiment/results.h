// What a run has reported.
#pragma once

#include <string>
#include <vector>

namespace elapse::rt {

struct Result {
  std::string name;
  double value = 0;
};

void beginResults();
void endResults() noexcept;

// In the order in which each name was first reported, with its last value.
const std::vector<Result>& reportedResults();

}  // namespace elapse::rt
