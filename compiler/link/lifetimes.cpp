#include "compiler/link/lifetimes.h"

#include <algorithm>

namespace elapse {

Lifetimes::Lifetimes(const Reach& reach) : reach_(&reach) {
  std::unordered_set<const Class*> named;
  const auto note = [&named](const Node& node) {
    if (node.op == Op::Destroy) named.insert(node.operands.front().type.referent);
  };
  for (const Routine* routine : reach.routines()) forEachNode(reach.bodyOf(*routine), note);
  for (const Class* type : named) {
    const Classes& classes = reach.possibleClasses(*type);
    destroyed_.insert(classes.begin(), classes.end());
  }
}

bool Lifetimes::lastsForEver(const Class& type) const {
  if (reach_ == nullptr) return false;
  const auto [answer, isNew] = answers_.try_emplace(&type);
  // The runtime destroys notices.
  const auto canEnd = [this](const Class* each) { return each->isNotice() || destroyed_.contains(each); };
  if (isNew) answer->second = std::ranges::none_of(reach_->possibleClasses(type), canEnd);
  return answer->second;
}

}  // namespace elapse
