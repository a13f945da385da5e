// Modules that were compiled apart may each hold the same keyed expansion. The program keeps the first copy,
// and whatever pointed into a later one points into that.
#pragma once

#include <map>
#include <stdexcept>

#include "compiler/check/program.h"

namespace elapse {

// The symbols that take the place of a module's own, by index.
using Twins = std::map<std::uint32_t, const Symbol*>;

// Two expansions with one key declare different things. The message names the module with the earlier one.
class UnlikeExpansions : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Throws UnlikeExpansions.
Twins findTwins(const Module& module, const Program& program);
// Leaves a marker at the index of each symbol that has a twin.
void retire(Module& module, const Twins& twins);
// The twin, if the symbol is such a marker.
const Symbol& standingFor(const Symbol& symbol);

}  // namespace elapse
