// What an experiment reports for a model that has no `report`.
#pragma once

#include "compiler/link/reach.h"

namespace elapse {

// The statistics of globals and class attributes.
std::vector<const Result*> globalResults(const Program& program, const Reach& reach);

// The same, or none if the main module reaches a `report` that its
// author wrote. A library's own reports come in addition.
std::vector<const Result*> defaultResults(const Program& program, const Reach& reach);

}  // namespace elapse
