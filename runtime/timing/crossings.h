// Conditions on values that vary between events. A sleeper's condition is tried at later times, without
// waking it, to find when one of its comparisons first comes out differently.
#pragma once

#include <vector>

#include "runtime/memory/blocks.h"
#include "runtime/timing/notice.h"

namespace elapse::rt {

// What one trial of a condition showed.
struct Trial {
  bool holds = false;
  std::vector<double, RunAllocator<double>> gaps;  // Left less right, for each comparison of fractions.
};

void resetCrossings();

// Tests the condition of a process that is in a `wait until`, as things stand.
void tryCondition(ElNotice& sleeper, Trial& trial);
// Does that again, and tells whether anything has crossed since the trial `before`.
bool hasCrossed(ElNotice& sleeper, const Trial& before);

// Call when the timing routine has reached its horizon, which a new sleeper brings forward to the present.
// Gives each of them its next crossing as a deadline, and returns whether there were any.
bool foreseeCrossings();

}  // namespace elapse::rt
