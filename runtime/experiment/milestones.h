// The times at which a run is looked at: the warm-up, the ends of a series' intervals, a host's pauses. The
// timing routine treats them as it treats the end of `simulate until`, so they cost an event nothing.
#pragma once

namespace elapse::rt {

void beginMilestones();

// Whether a warm-up was asked for that the clock has not passed.
bool isWarmUpPending();

}  // namespace elapse::rt
