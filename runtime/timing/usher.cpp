#include "runtime/timing/usher.h"

#include <cmath>
#include <utility>
#include <vector>

#include "runtime/run/failure.h"
#include "runtime/timing/crossings.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

struct MarkedSleeper {
  ElRef process;
  Trial trial;
};
using MarkedSleepers = std::vector<MarkedSleeper, RunAllocator<MarkedSleeper>>;

struct Usher {
  ElRef process;
  bool isResting;
  bool waitsOutHorizon;
  double horizon;  // That of the timing routine, before it was brought forward.
  MarkedSleepers* marked;
};
constinit Usher usher{};

// Null if it has gone on since it was marked.
ElNotice* stillWoken(const MarkedSleeper& marked) {
  ElNotice* notice = isLive(marked.process) ? slotAs<ElNotice>(marked.process) : nullptr;
  return notice != nullptr && notice->state == kWoken ? notice : nullptr;
}

}  // namespace

void resetUsher() { usher = {}; }
bool hasUsher() { return usher.process != 0; }
bool isUsherEager() { return hasUsher() && !usher.isResting; }

void beginUshering() {
  usher.horizon = timing.horizon;
  usher.isResting = false;
  restoreHorizon();
}

void restoreHorizon() { timing.horizon = hasUsher() ? el_shared.time : usher.horizon; }

bool summonUsher(ElAt at, bool waitsOutHorizon) {
  timing.horizon = usher.horizon;
  usher.waitsOutHorizon = waitsOutHorizon;
  if (!hasUsher() || timing.isStopping || el_shared.time >= usher.horizon) return false;
  if (usher.isResting && !el_usher_is_awaited()) return false;
  usher.isResting = false;
  timing.current = &timing.nobody;
  scheduleAt(at, std::exchange(usher.process, 0), el_shared.time, kWokenBand, "the integrator");
  return true;
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_usher_enlist() {
  usher.process = timing.current->self;
  timing.horizon = el_shared.time;
}

bool el_usher_is_awaited() { return usher.waitsOutHorizon || timing.future.hasDueBy(INFINITY); }

void el_usher_rest() { usher.isResting = true; }

double el_usher_limit() {
  return timing.future.hasDueBy(usher.horizon) ? timing.future.earliest() : usher.horizon;
}

void el_usher_show_time(double time) { el_shared.time = time; }

std::int64_t el_usher_mark_sleepers() {
  if (usher.marked == nullptr) usher.marked = makeInRun<MarkedSleepers>(nullptr);
  usher.marked->clear();
  std::vector<ElNotice*, RunAllocator<ElNotice*>> due;
  while (!timing.instant.isEmpty()) due.push_back(&timing.instant.pop());
  for (ElNotice* notice : due) timing.instant.push(*notice);
  for (ElNotice* notice : due) {
    if (notice->state != kWoken || notice->extras->watchCount == 0) continue;
    tryCondition(*notice, usher.marked->emplace_back(MarkedSleeper{notice->self, {}}).trial);
  }
  return std::ssize(*usher.marked);
}

bool el_usher_has_crossed() {
  if (usher.marked == nullptr) return false;
  bool found = false;
  for (const MarkedSleeper& marked : *usher.marked) {
    if (ElNotice* sleeper = stillWoken(marked)) found = hasCrossed(*sleeper, marked.trial) || found;
  }
  return found;
}

void el_usher_refuse_sleeper(const char* reason) {
  if (usher.marked == nullptr || usher.marked->empty()) return;
  if (const ElNotice* sleeper = stillWoken(usher.marked->front())) fail(&sleeper->top->call, reason);
}
