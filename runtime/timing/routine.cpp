// The timing routine.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <string>
#include <utility>
#include <vector>

#include "runtime/experiment/hooks.h"
#include "runtime/memory/blocks.h"
#include "runtime/run/current.h"
#include "runtime/run/failure.h"
#include "runtime/run/services.h"
#include "runtime/statistics/catalog.h"
#include "runtime/text/numerals.h"
#include "runtime/timing/conditions.h"
#include "runtime/timing/crossings.h"
#include "runtime/timing/timing.h"
#include "runtime/timing/usher.h"

namespace elapse::rt {
namespace {

constexpr double kHoursPerDay = 24;
constexpr double kMinutesPerHour = 60;
// A model that loops until the clock shows some time would otherwise never end under `--until`.
constexpr std::int64_t kMostRequestsPastLimit = 1'000'000;

// Moves the notices that are due now into the instant's queue.
[[gnu::noinline]] void gatherTies() {
  timing.instant.forgetArrivals();
  while (timing.future.hasDueBy(el_shared.time)) timing.instant.pushArrival(timing.future.pop());
}

// Takes the next notice out of the event set, and moves the clock to it.
[[gnu::always_inline]] inline ElNotice* takeNext() {
  if (timing.instant.isEmpty()) {
    if (!timing.future.hasDueBy(timing.horizon)) return nullptr;
    const double time = el_shared.time = timing.future.earliest();
    ElNotice* notice = &timing.future.pop();
    if (timing.future.earliest() > time) [[likely]] {
      return notice;
    }
    timing.instant.push(*notice);
    gatherTies();
  }
  return &timing.instant.pop();
}

void endProcess(ElNotice& notice) {
  notice.top = nullptr;
  notice.state = kEnded;
  timing.current = &timing.nobody;
  timing.ending = notice.self;
  classOfNotice(notice).destroy(timing.startedAt, notice.self);
  timing.ending = 0;
}

void endAbortedProcess() {
  if (!std::exchange(timing.isAborting, false)) return;
  updateCaution();
  ElNotice& notice = *timing.current;
  unwind(timing.startedAt, notice);
  endProcess(notice);
}

// Steps the frames of a process from the innermost out, and returns whether the last one ended.
[[gnu::always_inline]] inline bool resume(ElFrame* frame) {
  while (frame->step(frame)) {
    frame = callerOf(*frame);
    if (frame == nullptr) return true;
  }
  return false;
}

[[gnu::noinline]] void runEvent(ElNotice& notice, const ElClass& kind) {
  notice.place = kNowhere;
  notice.state = kIdle;
  timing.current = &timing.nobody;
  timing.event = notice.self;
  timing.isEventExternal = externalUnitOf(notice) != 0;
  kind.start(&notice);
  timing.event = 0;
}

[[gnu::always_inline]] inline void giveControl(ElNotice& notice) {
  ElFrame* const top = notice.top;
  if (top == nullptr && classOfNotice(notice).kind != kElProcessClass)
    return runEvent(notice, classOfNotice(notice));
  timing.current = &notice;
  notice.place = kNowhere;
  notice.state = kRunning;
  // Loading the notice again is quicker than keeping it through a step.
  if (top != nullptr ? resume(top) : classOfNotice(notice).start(&notice)) endProcess(*timing.current);
}

void callBetween(ElNotice& notice) {
  timing.current = &notice;
  notice.state = kStarting;
  setClassVariable(notice);
  // The routine may replace itself.
  ElClosure* between = timing.between;
  el_closure_retain(between);
  currentProgram().callRoutine(timing.startedAt, between);
  el_closure_release(between);
}

void giveControlWithCare(ElNotice& notice) {
  notice.place = kNowhere;
  checkInterruption(notice.top != nullptr ? &notice.top->call : timing.startedAt);
  if (timing.listings != nullptr) unlist(timing.startedAt, notice);
  const std::int64_t unit = externalUnitOf(notice);
  const bool hasRecord = notice.extras != nullptr && std::exchange(notice.extras->hasUnreadRecord, false);
  if (timing.between != nullptr) callBetween(notice);
  if (hasRecord) timing.external.enter(timing.startedAt, unit);
  if (timing.observer != nullptr) timing.observer->beforeControl(notice);
  setClassVariable(notice);
  giveControl(notice);
  endAbortedProcess();
  timing.current = &timing.nobody;
  if (timing.observer != nullptr) timing.observer->afterControl();
  if (hasRecord) timing.external.leave(timing.startedAt, unit);
}

// The hooks run before any notice is taken, so they may schedule and cancel.
void advanceForHooks() {
  if (timing.instant.isEmpty()) {
    if (!timing.future.hasDueBy(timing.horizon)) return;
    el_shared.time = timing.future.earliest();
    gatherTies();
  }
  timing.current = &timing.nobody;
  runAdvanceHooks(timing.startedAt);
}

// Returns false if there is nothing more to run.
[[gnu::noinline]] bool runNextWithCare() {
  endAbortedProcess();
  if (timing.hasAdvanceHooks && !timing.isStopping) advanceForHooks();
  ElNotice* notice = timing.isStopping ? nullptr : takeNext();
  if (notice != nullptr) giveControlWithCare(*notice);
  return notice != nullptr;
}

template <bool kNamesNotices>
[[gnu::noinline]] void runToHorizon() {
  while (true) {
    if (el_shared.stackLimit >= timing.alarmingStackLimit) [[unlikely]] {
      if (!runNextWithCare()) return;
    } else if (ElNotice* notice = takeNext()) [[likely]] {
      if (kNamesNotices) setClassVariable(*notice);
      giveControl(*notice);
    } else {
      return;
    }
  }
}

bool hasFutureNotices() { return timing.future.hasDueBy(INFINITY) || isUsherEager(); }

// Where the clock goes next; infinity if it stays.
double nextTimeWithin(double horizon, bool waitsOutHorizon) {
  if (hasUsher() && (waitsOutHorizon || hasFutureNotices())) return std::nextafter(el_shared.time, INFINITY);
  if (timing.future.hasDueBy(horizon)) return timing.future.earliest();
  return waitsOutHorizon || hasFutureNotices() ? horizon : INFINITY;
}

double timeLimit() { return currentSettings().observation.until.value_or(INFINITY); }

// Returns false if `stop simulation` ended it.
bool runUntil(ElAt at, double horizon, bool waitsOutHorizon) {
  if (timing.hasFailed) fail(at, "the simulation cannot go on after an error");
  if (timing.isRunning || timing.isComparing || timing.current != &timing.nobody) {
    fail(at, "the simulation is already running: a process or an event cannot start it again");
  }
  timing.isRunning = true;
  timing.startedAt = at;
  if (timing.external.prime != nullptr) timing.external.prime(at);
  while (true) {
    timing.horizon = std::min(horizon, nextMilestone());
    beginUshering();
    do {
      timing.namesNotices ? runToHorizon<true>() : runToHorizon<false>();
    } while (foreseeCrossings() || summonUsher(at, waitsOutHorizon));
    if (timing.isStopping || timing.horizon == horizon) break;
    const double next = nextTimeWithin(horizon, waitsOutHorizon);
    if (std::isinf(next)) break;
    timing.current = &timing.nobody;
    passMilestone(at, next);
    horizon = std::min(horizon, timeLimit());  // A host may have ended the run at its pause.
  }
  timing.current = &timing.nobody;
  timing.startedAt = nullptr;
  timing.isRunning = false;
  const bool wasStopped = std::exchange(timing.isStopping, false);
  updateCaution();
  return !wasStopped;
}

void waitOut(ElAt at, double time) {
  el_shared.time = std::max(el_shared.time, time);
  runAdvanceHooks(at);
}

void setClockForward(ElAt at, double time) {
  if (!timing.instant.isEmpty() || timing.future.hasDueBy(std::nextafter(time, -INFINITY))) {
    const double due = timing.instant.isEmpty() ? timing.future.earliest() : el_shared.time;
    fail(at, "time.v cannot be set to " + shortestNumeral(time) + ": a notice is due before that, at " +
                 shortestNumeral(due));
  }
  el_shared.time = time;
  gatherTies();
}

// What was due at the old instant stays due then, except that a woken process tests again at once.
void setClockBack(ElAt at, double time) {
  std::vector<ElNotice*, RunAllocator<ElNotice*>> due;
  while (!timing.instant.isEmpty()) {
    due.push_back(&timing.instant.pop());
    due.back()->place = kNowhere;
  }
  moveStatisticsInTime(at, time - el_shared.time);
  el_shared.time = time;
  for (ElNotice* notice : due) {
    unfile(at, *notice);
    file(at, *notice, notice->state == kWoken ? time : notice->time);
  }
}

double checkedUnitSize(ElAt at, double value, const char* name) {
  if (!(value > 0) || std::isinf(value))
    fail(at, name + (" must be above 0 and finite; it cannot be " + shortestNumeral(value)));
  return value;
}

}  // namespace

constinit Timing timing{};

void resetTiming() {
  std::memset(static_cast<void*>(&timing), 0, sizeof timing);
  timing.current = &timing.nobody;
  timing.classes = currentProgram().classes;
  timing.namesNotices = std::any_of(timing.classes, timing.classes + currentProgram().classCount,
                                    [](const ElClass& kind) { return kind.variable != nullptr; });
  for (const std::uint64_t band : {kWokenBand, kNowBand, kTimedBand})
    timing.lastOrders[band >> kBandShift] = band;
  timing.future.reset();
  updateCaution();
  el_shared.time = 0;
  el_shared.hoursPerDay = kHoursPerDay;
  el_shared.minutesPerHour = kMinutesPerHour;
  resetConditions();
  resetCrossings();
  resetUsher();
}

void abandonTiming() {
  timing.hasFailed = true;
  timing.startedAt = nullptr;
  timing.ending = 0;
  updateCaution();
  endTest();
}

std::string circumstanceOfFailure() {
  const ElNotice& current = *timing.current;
  if (isTesting() && current.extras != nullptr && current.extras->began != 0) {
    return " (" + nameOf(current) + " was testing the condition that it waits for)";
  }
  if (timing.ending != 0)
    return " (" + nameOfClass(timing.classes[classOf(timing.ending)]) + " had just ended)";
  return "";
}

void setExternalEvents(const ExternalEvents& events) { timing.external = events; }

}  // namespace elapse::rt

using namespace elapse::rt;

void el_start_simulation(ElAt at) {
  if (!runUntil(at, timeLimit(), false)) return;
  if (hasFutureNotices()) {
    waitOut(at, timeLimit());
  } else {
    reportStuckProcesses();
  }
}

void el_simulate_until(ElAt at, double time) {
  if (std::isnan(time)) fail(at, "cannot simulate until a time that is not a number");
  if (time < el_shared.time)
    fail(at, "cannot simulate until time " + shortestNumeral(time) + ", which is in the past");
  if (time > timeLimit() && ++timing.requestsPastLimit > kMostRequestsPastLimit) {
    fail(at, "`--until` holds the clock at " + shortestNumeral(timeLimit()) +
                 ", but the model keeps asking to simulate beyond that");
  }
  time = std::min(time, timeLimit());
  if (runUntil(at, time, true)) waitOut(at, std::min(time, timeLimit()));
}

void el_stop_simulation() {
  timing.isStopping = timing.isRunning;
  updateCaution();
}

void el_set_time(ElAt at, double time) {
  if (!std::isfinite(time)) fail(at, "time.v must be finite; it cannot be " + shortestNumeral(time));
  if (timing.isComparing) fail(at, "a function that breaks ties cannot set time.v");
  if (time > el_shared.time) setClockForward(at, time);
  if (time < el_shared.time) setClockBack(at, time);
}

void el_set_hours(ElAt at, double hours) { el_shared.hoursPerDay = checkedUnitSize(at, hours, "hours.v"); }

void el_set_minutes(ElAt at, double minutes) {
  el_shared.minutesPerHour = checkedUnitSize(at, minutes, "minutes.v");
}

std::int64_t el_current_event_class() {
  const ElRef running = timing.current->self != 0 ? timing.current->self : timing.event;
  return running != 0 ? timing.classes[classOf(running)].rank : 0;
}

bool el_current_is_external() {
  return timing.current->self != 0 ? externalUnitOf(*timing.current) != 0
                                   : timing.event != 0 && timing.isEventExternal;
}

ElClosure* el_between() {
  el_closure_retain(timing.between);
  return timing.between;
}

void el_set_between(ElClosure* routine) {
  el_closure_retain(routine);
  el_closure_release(std::exchange(timing.between, routine));
  updateCaution();
}

void el_at_advance(ElAt at, ElClosure* hook) {
  addAdvanceHook(at, hook);
  timing.hasAdvanceHooks = true;
  updateCaution();
}
