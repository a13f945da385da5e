// The classes whose objects nothing destroys. A reference to one is good unless it is null, which is quicker
// to test than its slot, and stays true through calls.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "compiler/link/reach.h"

namespace elapse {

class Lifetimes {
 public:
  Lifetimes() = default;
  explicit Lifetimes(const Reach& reach);

  // Of the class and its descendants. False if the lifetimes were not worked out.
  [[nodiscard]] bool lastsForEver(const Class& type) const;
  [[nodiscard]] bool lastsForEver(Type type) const {
    return type.is(Mode::Reference) && lastsForEver(*type.referent);
  }

 private:
  const Reach* reach_ = nullptr;
  std::unordered_set<const Class*> destroyed_;
  mutable std::unordered_map<const Class*, bool> answers_;
};

}  // namespace elapse
