#include "runtime/timing/timing.h"

using namespace elapse::rt;

namespace {

// The notice, if it can be scheduled with no further thought.
ElNotice* plainlyIdle(ElRef reference) {
  if (!isLive(reference) || !isNotice(reference) || timing.needsCare) return nullptr;
  auto* notice = slotAs<ElNotice>(reference);
  const bool isPlain = (notice->state == kIdle && notice->extras == nullptr) || notice->state == kSuspended ||
                       notice->state == kBlocked;
  return isPlain ? notice : nullptr;
}

bool scheduleLater(ElRef reference, double time) {
  ElNotice* notice = plainlyIdle(reference);
  if (notice == nullptr || !(time > el_shared.time)) [[unlikely]] {
    return false;
  }
  markScheduled(*notice, kTimedBand);
  timing.future.push(*notice, time);
  return true;
}

}  // namespace

void el_notice_init(ElNotice* notice) {
  const ElRef self = notice->self;
  *notice = {};
  notice->self = self;
}

void el_notice_retire(ElAt at, ElNotice* notice) {
  const bool isAtRest = notice->state == kEnded || (notice->state == kIdle && notice->top == nullptr);
  if (!isAtRest || notice->extras != nullptr || timing.needsCare) retireWithCare(at, *notice);
  notice->state = kEnded;
}

void el_schedule_at(ElAt at, ElRef reference, double time, const char* subject) {
  if (!scheduleLater(reference, time)) scheduleAt(at, reference, time, kTimedBand, subject);
}

void el_schedule_in(ElAt at, ElRef reference, double delay, const char* subject) {
  if (!scheduleLater(reference, el_shared.time + delay)) scheduleIn(at, reference, delay, subject);
}

void el_schedule_now(ElAt at, ElRef reference, const char* subject) {
  ElNotice* notice = plainlyIdle(reference);
  if (notice == nullptr) [[unlikely]] {
    return scheduleAt(at, reference, el_shared.time, kNowBand, subject);
  }
  markScheduled(*notice, kNowBand);
  fileNow(*notice);
}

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
  // A constant needs nobody to hold it.
  if (what != nullptr && what->holders < kElImmortal / 2) describeWait(extrasOf(&frame->call, notice), what);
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
  return isPending(checkedNotice(at, reference, nullptr)) ? 1 : 0;
}

ElRef el_current_process() { return timing.current->self; }

double el_hours() { return el_shared.hoursPerDay; }

double el_minutes() { return el_shared.minutesPerHour; }
