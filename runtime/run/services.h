// How a run drives the services built on it: text, units, random numbers, the calendar and experiments.
// They are defined in library/services.cpp.
#pragma once

#include "runtime/interface.h"

namespace elapse::rt {

// Puts every service in its fresh state. The run's memory, program and settings are ready.
void beginServices();
// Writes out what the units hold, before an error or a note is shown. A failed write is ignored.
void flushServices() noexcept;
// Flushes and closes the units at the end of the program. A failed write is a run-time error.
void finishServices();
// Gives back files and any other resources. The run's memory is freed just afterwards.
void endServices() noexcept;

// The timing routine calls `passMilestone` before it moves the clock beyond `nextMilestone`, to `time`. That
// may move the clock part of the way, and run the model's hooks. Both are in experiment/milestones.cpp.
double nextMilestone();
void passMilestone(ElAt at, double time);

}  // namespace elapse::rt
