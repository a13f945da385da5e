#include "runtime/timing/crossings.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "runtime/library/maths.h"
#include "runtime/timing/conditions.h"
#include "runtime/timing/timing.h"
#include "runtime/timing/usher.h"

namespace elapse::rt {
namespace {

constexpr double kRoundingAllowed = 1e-12;
constexpr int kLooksInStretch = 8;
// A stretch with no end is searched in spans that grow by this factor, to about 1e18 of the first.
constexpr double kSpanGrowth = 16;
constexpr int kMostSpans = 16;
constexpr int kRoundTimeDigits = 13;

struct Crossings {
  // Of the test in progress.
  Trial* trial = nullptr;  // Null for a true test.
  bool readsVaryingTime = false;
  std::optional<double> stretchEnd;

  std::vector<ElRef, RunAllocator<ElRef>> unforeseen;  // Those that fell asleep in this instant.
  Trial present;
  Trial later;
};
constinit Crossings* crossingsOfRun = nullptr;

Crossings& crossings() {
  if (crossingsOfRun == nullptr) crossingsOfRun = makeInRun<Crossings>(nullptr);
  return *crossingsOfRun;
}

bool areOnOneSide(double gap, double other) { return (gap > 0) == (other > 0) && (gap < 0) == (other < 0); }

// Rounding makes a quantity reach 105 a few bits before time 2.5, which is what the modeller expects.
double roundTimeNear(double time) {
  const double scale = maths::pow(10, kRoundTimeDigits - std::ceil(maths::log10(std::fabs(time))));
  return std::round(time * scale) / scale;
}

// Looks ahead from `Crossings::present`.
class Search {
 public:
  explicit Search(ElNotice& sleeper) : sleeper_(sleeper) {}

  // With no crossing before `end`, that is when to think again.
  double firstCrossingBefore(double end) {
    const bool hasEnd = end < std::numeric_limits<double>::max();
    double low = now_;
    for (int look = 1; look <= (hasEnd ? kLooksInStretch : kMostSpans); ++look) {
      const double high = hasEnd ? std::nextafter(std::lerp(now_, end, 1.0 * look / kLooksInStretch), now_)
                                 : now_ + maths::pow(kSpanGrowth, look - 1);
      if (high <= low) continue;
      if (hasCrossedBy(high)) return crossingBetween(low, high);
      low = high;
    }
    return hasEnd ? end : INFINITY;
  }

 private:
  bool hasCrossedBy(double time) {
    el_shared.time = time;
    const bool found = hasCrossed(sleeper_, crossings().present);
    el_shared.time = now_;
    return found;
  }

  double crossingBetween(double low, double high) {
    for (double middle = std::midpoint(low, high); low < middle && middle < high;
         middle = std::midpoint(low, high)) {
      (hasCrossedBy(middle) ? high : low) = middle;
    }
    const double round = roundTimeNear(high);
    return round > high && hasCrossedBy(round) ? round : high;
  }

  ElNotice& sleeper_;
  double now_ = el_shared.time;
};

void foresee(ElNotice& sleeper) {
  tryCondition(sleeper, crossings().present);
  const std::optional<double> stretchEnd = crossings().stretchEnd;
  if (!stretchEnd) return;
  const double deadline = sleeper.place == kInFuture ? sleeper.time : INFINITY;
  const double crossing = Search(sleeper).firstCrossingBefore(std::min(*stretchEnd, deadline));
  if (crossing >= deadline) return;
  unfile(nullptr, sleeper);
  file(nullptr, sleeper, crossing);
}

}  // namespace

void resetCrossings() { crossingsOfRun = nullptr; }

void tryCondition(ElNotice& sleeper, Trial& trial) {
  trial.gaps.clear();
  crossings().trial = &trial;
  ElNotice* const running = std::exchange(timing.current, &sleeper);
  const ElNoticeState state = std::exchange(sleeper.state, kRunning);
  sleeper.top->step(sleeper.top);
  sleeper.state = state;
  timing.current = running;
  crossings().trial = nullptr;
}

bool hasCrossed(ElNotice& sleeper, const Trial& before) {
  Trial& after = crossings().later;
  tryCondition(sleeper, after);
  const auto [was, is] = std::ranges::mismatch(before.gaps, after.gaps, areOnOneSide);
  if (was == before.gaps.end() || is == after.gaps.end()) return before.holds != after.holds;
  if (*was != 0) sleeper.extras->passing = {.time = el_shared.time, .gap = *is};
  return true;
}

bool foreseeCrossings() {
  if (crossingsOfRun == nullptr || crossings().unforeseen.empty()) return false;
  for (const ElRef process : std::exchange(crossings().unforeseen, {})) {
    if (isLive(process) && slotAs<ElNotice>(process)->state == kSleeping) foresee(*slotAs<ElNotice>(process));
  }
  restoreHorizon();
  return true;
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_crossings_begin() {
  crossings().readsVaryingTime = false;
  crossings().stretchEnd.reset();
}

double el_varying_time(double until) {
  if (isTesting()) {
    Crossings& test = crossings();
    test.readsVaryingTime = true;
    if (until > el_shared.time) test.stretchEnd = std::min(until, test.stretchEnd.value_or(until));
  }
  return el_shared.time;
}

bool el_count_as_equal(double left, double right, bool isEquality, bool allowsRounding) {
  if (!isTesting()) return false;
  const Crossings& test = crossings();
  const double gap = left - right;
  if (test.trial != nullptr) {
    test.trial->gaps.push_back(gap);
    return false;
  }
  const ElProcessExtras* extras = timing.current->extras;
  if (isEquality && extras != nullptr && extras->passing.time == el_shared.time && extras->passing.gap == gap)
    return true;
  return allowsRounding && test.readsVaryingTime &&
         std::fabs(gap) <= kRoundingAllowed * std::min(std::fabs(left), std::fabs(right));
}

bool el_crossings_end(bool holds) {
  Crossings& test = crossings();
  if (test.trial != nullptr) {
    test.trial->holds = holds;
    endTest();
    return true;
  }
  if (holds || !test.stretchEnd) return false;
  test.unforeseen.push_back(timing.current->self);
  timing.horizon = el_shared.time;
  return false;
}
