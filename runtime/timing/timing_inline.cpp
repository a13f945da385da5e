#include <cmath>

#include "runtime/timing/timing.h"

using namespace elapse::rt;

namespace {

// The notice, if it can be scheduled with no further thought.
ElNotice* plainlyIdle(ElRef reference) {
  if (!isLive(reference) || timing.needsCare) return nullptr;
  auto* notice = slotAs<ElNotice>(reference);
  const bool isPlain = (notice->state == kIdle && notice->extras == nullptr) || notice->state == kSuspended ||
                       notice->state == kBlocked;
  return isPlain ? notice : nullptr;
}

[[gnu::always_inline]] inline bool schedulePlainly(ElRef reference, double time) {
  ElNotice* notice = plainlyIdle(reference);
  if (notice == nullptr || !(time >= el_shared.time)) [[unlikely]] {
    return false;
  }
  markScheduled(*notice, kTimedBand);
  if (time > el_shared.time) {
    timing.future.push(*notice, time);
  } else {
    fileNow(*notice);
  }
  return true;
}

ElNotice& liveNotice(ElAt at, ElRef reference) {
  if (!isLive(reference)) failNotNotice(at, reference, nullptr);
  return *slotAs<ElNotice>(reference);
}

}  // namespace

void el_notice_init(ElNotice* notice) {
  // Field by field, so that the optimiser knows what each store can touch.
  notice->time = notice->priority = 0;
  notice->top = nullptr;
  notice->order = 0;
  notice->extras = nullptr;
  notice->links[0] = notice->links[1] = notice->links[2] = 0;
  notice->state = kIdle;
  notice->place = kNowhere;
  notice->origin = 0;
}

void el_notice_retire(ElAt at, ElNotice* notice) {
  const bool isAtRest = notice->state == kEnded || (notice->state == kIdle && notice->top == nullptr);
  if (!isAtRest || notice->extras != nullptr || timing.needsCare) retireWithCare(at, *notice);
  notice->state = kEnded;
}

void el_schedule_at(ElAt at, ElRef reference, double time, const char* subject) {
  if (!schedulePlainly(reference, time)) scheduleAt(at, reference, time, kTimedBand, subject);
}

void el_schedule_in(ElAt at, ElRef reference, double delay, const char* subject) {
  // A negative delay can be too small to move the clock.
  if (delay < 0 || !schedulePlainly(reference, el_shared.time + delay))
    scheduleIn(at, reference, delay, subject);
}

void el_schedule_now(ElAt at, ElRef reference, const char* subject) {
  ElNotice* notice = plainlyIdle(reference);
  if (notice == nullptr) [[unlikely]] {
    return scheduleAt(at, reference, el_shared.time, kNowBand, subject);
  }
  markScheduled(*notice, kNowBand);
  fileNow(*notice);
}

void el_fork(ElAt at, ElRef fork) {
  const ElNotice& parent = *timing.current;
  ElNotice& child = liveNotice(at, fork);
  // What no process forks ranks last.
  child.origin = static_cast<std::int16_t>(&parent != &timing.nobody ? -rankOfNotice(parent) : -INT16_MAX);
  child.priority = parent.priority;
  el_schedule_now(at, fork, nullptr);
}

void el_set_notice_priority(ElAt at, ElRef reference, double priority) {
  ElNotice& notice = liveNotice(at, reference);
  if (notice.place != kNowhere || std::isnan(priority)) [[unlikely]] {
    return setPriorityWithCare(at, reference, priority);
  }
  notice.priority = priority + 0.0;
}

double el_notice_priority(ElAt at, ElRef reference) { return liveNotice(at, reference).priority; }

bool el_wait(ElFrame* frame, double delay, bool isWork) {
  ElNotice& notice = *timing.current;
  const double time = el_shared.time + delay;
  if (notice.state != kRunning || timing.needsCare || !(time > el_shared.time)) [[unlikely]] {
    return waitWithCare(frame, delay, isWork);
  }
  // A process that would be the next to run anyway just goes on.
  if (timing.instant.isEmpty() && time < timing.future.earliest() && time <= timing.horizon &&
      !isInterruptionRequested()) {
    el_shared.time = notice.time = time;
    setClassVariable(notice);
    return false;
  }
  notice.top = frame;
  notice.state = isWork ? kWorking : kScheduled;
  notice.order = nextOrder(kTimedBand);
  timing.future.push(notice, time);
  return true;
}

bool el_suspend(ElFrame* frame) {
  ElNotice& notice = runningProcess(&frame->call, "suspend");
  notice.top = frame;
  notice.state = kSuspended;
  return true;
}

bool el_suspend_for(ElFrame* frame, ElText* what) {
  ElNotice& notice = runningProcess(&frame->call, "suspend");

  setReasonOfBlocked(notice, what);
  notice.top = frame;
  notice.state = kBlocked;
  notice.order = nextOrder(kWokenBand);
  ++timing.blockedCount;
  return true;
}

bool el_suspend_for_one_of(ElFrame* frame, ElText* what, std::int64_t subscript) {
  el_suspend_for(frame, what);
  timing.current->links[kSubscriptOfReason] = static_cast<std::uint32_t>(subscript);
  return true;
}

std::int64_t el_notice_is_pending(ElAt at, ElRef reference) {
  return isPending(liveNotice(at, reference)) ? 1 : 0;
}

ElRef el_current_process() { return timing.current->self; }

double el_hours() { return el_shared.hoursPerDay; }

double el_minutes() { return el_shared.minutesPerHour; }
