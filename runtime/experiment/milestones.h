// The times at which an experiment looks at a run: the warm-up, and the ends of a series' intervals. The
// timing routine treats them as it treats the end of `simulate until`, so they cost an event nothing.
#pragma once

namespace elapse::rt {

void beginMilestones();

// Whether a warm-up was asked for that the clock has not passed.
bool isWarmUpPending();

}  // namespace elapse::rt
