// The links of sets whose order nothing looks at. Such a set need only mark its members and count them.
#pragma once

#include <unordered_set>

#include "compiler/link/reach.h"

namespace elapse {

class IdleLinks {
 public:
  IdleLinks() = default;
  IdleLinks(const Program& program, const Hierarchy& hierarchy, const Reach& reach);

  // Whether the node is the place of one such link. It is never written, so it reads as 0.
  [[nodiscard]] bool include(const Node& place) const;

 private:
  std::unordered_set<const Variable*> links_;
};

}  // namespace elapse
