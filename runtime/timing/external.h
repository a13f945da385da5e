// How the reader of external events takes part in the timing routine.
#pragma once

#include <cstdint>

#include "runtime/interface.h"

namespace elapse::rt {

struct ExternalEvents {
  // The timing routine starts, or starts again: each unit with no record pending reads one.
  void (*prime)(ElAt);
  // A notice from `unit` is about to get control for the first time, and may read the rest of its record.
  void (*enter)(ElAt, std::int64_t unit);
  // That notice has given up control.
  void (*leave)(ElAt, std::int64_t unit);
  // A notice from `unit` was cancelled or destroyed before it ran.
  void (*skip)(ElAt, std::int64_t unit);
};

// Holds until the end of the run.
void setExternalEvents(const ExternalEvents& events);

// Schedules a new notice that was read from `unit`, which is not 0.
void scheduleExternal(ElAt at, ElRef notice, double time, std::int16_t unit);

}  // namespace elapse::rt
