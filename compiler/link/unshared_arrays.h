// The global arrays that are never given another name. Only `reserve` and `release` of the variable itself
// can change their bounds, so a copy of those can be kept beside it.
#pragma once

#include <unordered_set>

#include "compiler/link/known.h"
#include "compiler/link/reach.h"

namespace elapse {

class UnsharedArrays {
 public:
  UnsharedArrays() = default;
  explicit UnsharedArrays(const Reach& reach);

  // Whether the node is the variable of one.
  [[nodiscard]] bool include(const Node& place) const;
  [[nodiscard]] Known lowOf(const Variable& array) const;

 private:
  void scan(const Node& node);

  bool isScanned_ = false;
  std::unordered_set<const Symbol*> shared_;
  std::unordered_map<const Symbol*, Known> lows_;
};

}  // namespace elapse
