#include "runtime/experiment/milestones.h"

#include <algorithm>
#include <cmath>

#include "runtime/experiment/hooks.h"
#include "runtime/experiment/series_recorder.h"
#include "runtime/run/current.h"
#include "runtime/run/services.h"
#include "runtime/statistics/catalog.h"

namespace elapse::rt {
namespace {

constinit double warmUp = INFINITY;

double nextPause() {
  const Driver* driver = currentSettings().driver;
  return driver != nullptr ? driver->nextPause() : INFINITY;
}

}  // namespace

void beginMilestones() { warmUp = currentSettings().observation.warmUp.value_or(INFINITY); }

bool isWarmUpPending() { return !std::isinf(warmUp); }

double nextMilestone() { return std::min({warmUp, endOfSeriesInterval(), nextPause()}); }

void passMilestone(ElAt at, double time) {
  if (time > nextPause() && nextPause() <= warmUp) {
    el_shared.time = std::max(nextPause(), el_shared.time);
    return currentSettings().driver->pause(at);
  }
  if (time <= warmUp) return advanceSeries(time);
  const double now = std::max(warmUp, el_shared.time);
  warmUp = INFINITY;
  advanceSeries(now);
  el_shared.time = now;
  resetAllStatistics(at);
  rebaseSeries();
  runWarmUpHooks(at);
}

}  // namespace elapse::rt
