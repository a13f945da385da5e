// The debugger's lists: of calls, source lines, future events and waiting processes.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "runtime/inspect/roster.h"
#include "runtime/inspect/symbols.h"

namespace elapse::rt {

using Processes = std::vector<const Process*>;

// Those of the modeller's routines, innermost first.
std::vector<ElAt> modellersCalls(ElAt at);
// "Tow at port.sim:12".
std::string callText(const ElSite& site);
std::string callLines(const std::vector<ElAt>& calls, std::size_t chosen);

// The line of the site, marked, with that many on either side.
std::string sourceLines(const Symbols& symbols, const ElSite& site, int around);

// `next` has been taken out of the event set, but has not run yet; it may be null.
std::string eventLines(Processes processes, const Process* next, std::size_t most);
std::string waitingLines(Processes processes, std::size_t most);

}  // namespace elapse::rt
