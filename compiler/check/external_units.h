#pragma once

#include "compiler/check/build.h"
#include "compiler/check/names.h"

namespace elapse {

// Each `external event unit` has a routine of this name, which no program can spell.
inline constexpr const char* kExternalUnitRoutine = "an external unit";

// Runs those routines, and then `start`.
inline Node afterNamingExternalUnits(Names& names, Node start) {
  build::Nodes steps;
  for (const Binding& binding : names.lookUp({{kExternalUnitRoutine, {}}}).all())
    steps.push_back(build::call(*binding.symbol->as<Routine>(), {}));
  steps.push_back(std::move(start));
  return build::blockOf(std::move(steps));
}

}  // namespace elapse
