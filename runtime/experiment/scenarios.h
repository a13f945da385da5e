// The combinations of parameter values that an experiment runs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/interface.h"

namespace elapse::rt {

// Each value has one spelling, however it was given. All of these throw UsageError.
struct Scenarios {
  // Pairs each row with each of the other's, which vary faster.
  void combine(const Scenarios& other);

  // The parameters that tell the rows apart, by position.
  std::vector<std::size_t> varied() const;
  // The arguments of `--set` that make one row.
  std::vector<std::string> assignments(std::size_t row) const;

  std::vector<const ElParameter*> parameters;
  std::vector<std::vector<std::string>> rows = {{}};
};

// From `Name=V`, `Name=A,B,C` or `Name=LO:HI:STEP`.
Scenarios parseSweep(const ElProgram& program, std::string_view assignment);
Scenarios readScenarios(const ElProgram& program, const std::string& path);

}  // namespace elapse::rt
