// Cuts a program down to what this model makes of it. A library's options are variables that start as zero.
// One that no code which can run ever sets stays zero, the code that it guards cannot run, and what only that
// code sets stays zero in turn. So a model pays for just the features that it uses.
#pragma once

#include <unordered_set>

#include "compiler/link/reach.h"

namespace elapse {

// Empty, it leaves the program as it is.
struct Specialisation {
  std::unordered_set<const Variable*> alwaysZero;
  std::unordered_set<const Variable*> neverRead;
  // Without the code that cannot run. All checks and effects remain.
  Bodies bodies;
};

Specialisation specialise(const Program& program, const Hierarchy& hierarchy, const Reach& reach);

}  // namespace elapse
