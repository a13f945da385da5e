// The statements that put notices into the event set and take them out.
#include <cmath>
#include <string>

#include "runtime/run/failure.h"
#include "runtime/text/numerals.h"
#include "runtime/timing/conditions.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

void requireQueuesAtRest(ElAt at) {
  if (timing.isComparing) fail(at, "a function that breaks ties cannot schedule, cancel or wake anything");
}

[[noreturn]] void refuse(ElAt at, const char* action, const ElNotice& notice, const char* hint = "") {
  fail(at, std::string("cannot ") + action + ' ' + nameOf(notice) + ": it " + conditionOf(notice) + hint);
}

void requireDelay(ElAt at, double delay, const char* action, const ElNotice& notice) {
  if (delay >= 0) return;
  const std::string length =
      std::isnan(delay) ? "a time that is not a number" : "a negative time, " + shortestNumeral(delay);
  fail(at, nameOf(notice) + " cannot " + action + ' ' + length);
}

void requireTime(ElAt at, double time, const ElNotice& notice) {
  if (time >= el_shared.time) return;
  fail(at, "cannot schedule " + nameOf(notice) +
               (std::isnan(time) ? " at a time that is not a number"
                                 : " at time " + shortestNumeral(time) + ", which is in the past"));
}

bool isWaitingOnState(const ElNotice& notice) {
  return notice.state == kSleeping || notice.state == kJoining || notice.state == kWoken;
}

bool isInterrupted(const ElNotice& notice) {
  return notice.state == kInterrupted || notice.state == kInterruptedAtWork;
}

bool hasForksToJoin(const ElNotice& notice) {
  return notice.extras != nullptr && notice.extras->isJoining && notice.extras->forks > 0;
}

// Takes a notice out of whatever would next give it control.
ElNotice& withdraw(ElAt at, ElRef reference, const char* action, const char* subject) {
  ElNotice& notice = checkedNotice(at, reference, subject);
  if (!isPending(notice) && !isWaitingOnState(notice)) refuse(at, action, notice);
  unfile(at, notice);
  if (isWaitingOnState(notice)) {
    stopWatching(*notice.extras);
    notice.time = el_shared.time;
  }
  return notice;
}

}  // namespace

void file(ElAt at, ElNotice& notice, double time) {
  requireQueuesAtRest(at);
  if (time > el_shared.time) {
    timing.future.push(notice, time);
  } else {
    fileNow(notice);
  }
  if (timing.listings != nullptr && isPending(notice)) list(at, notice);
}

void unfile(ElAt at, ElNotice& notice) {
  requireQueuesAtRest(at);
  if (timing.listings != nullptr) unlist(at, notice);
  if (notice.place == kInFuture) timing.future.remove(notice);
  if (notice.place == kInInstant) timing.instant.remove(notice);
}

void scheduleAt(ElAt at, ElRef reference, double time, std::uint64_t band, const char* subject) {
  ElNotice& notice = checkedNotice(at, reference, subject);
  requireQueuesAtRest(at);
  if (isPending(notice) || isWaitingOnState(notice)) refuse(at, "schedule", notice, "; cancel it first");
  if (notice.state == kRunning) refuse(at, "schedule", notice, "; a process uses `wait` to go on later");
  const bool isStopped = notice.state == kSuspended || notice.state == kBlocked || isInterrupted(notice);
  if (notice.state != kIdle && !isStopped) refuse(at, "schedule", notice);
  if (hasForksToJoin(notice)) fail(at, "cannot schedule " + nameOf(notice) + " before its forks have ended");
  requireTime(at, time, notice);
  markScheduled(notice, band);
  file(at, notice, time);
  tellObserver(at, notice, NoticeChange::Scheduled);
}

void scheduleIn(ElAt at, ElRef reference, double delay, const char* subject) {
  requireDelay(at, delay, "be scheduled in", checkedNotice(at, reference, subject));
  scheduleAt(at, reference, el_shared.time + delay, kTimedBand, subject);
}

void requireRunningProcess(ElAt at, const char* statement) {
  const ElNoticeState state = timing.current->state;
  if (state == kRunning && !timing.hasFailed && !timing.isComparing) {
    if (timing.bansOnWaiting > 0) fail(at, kElForbiddenWait);
    return;
  }
  const std::string refusal = '`' + std::string(statement) + "` cannot be used ";
  if (timing.hasFailed) fail(at, refusal + "after an error");
  if (timing.isComparing) fail(at, refusal + "in a function that breaks ties");
  if (state == kUnwinding) {
    fail(at, refusal + "in a `finally` part while " + nameOf(*timing.current) + " is being ended");
  }
  if (state == kStarting) fail(at, refusal + "in the routine of `between.v`");
  if (timing.event != 0) {
    fail(at, refusal + "in " + nameOfClass(timing.classes[classOf(timing.event)]) +
                 ": only a process can let time pass");
  }
  fail(at, refusal + "outside a process: only a process can let time pass");
}

bool waitWithCare(ElFrame* frame, double delay, bool isWork) {
  ElNotice& notice = runningProcess(&frame->call, isWork ? "work" : "wait");
  requireDelay(&frame->call, delay, isWork ? "work for" : "wait for", notice);
  notice.top = frame;
  notice.state = isWork ? kWorking : kScheduled;
  notice.order = nextOrder(kTimedBand);
  file(&frame->call, notice, el_shared.time + delay);
  return true;
}

void setPriorityWithCare(ElAt at, ElRef reference, double priority) {
  ElNotice& notice = checkedNotice(at, reference, nullptr);
  if (std::isnan(priority)) fail(at, "the priority given to " + nameOf(notice) + " is not a number");
  const bool isFiled = notice.place != kNowhere;
  if (isFiled) unfile(at, notice);
  notice.priority = priority + 0.0;
  if (isFiled) file(at, notice, notice.time);
}

void scheduleExternal(ElAt at, ElRef notice, double time, std::int16_t unit) {
  checkedNotice(at, notice, nullptr).origin = unit;
  scheduleAt(at, notice, time, kTimedBand, nullptr);
  extrasOf(at, *slotAs<ElNotice>(notice)).hasUnreadRecord = true;
  timing.hasExternalNotices = true;
  updateCaution();
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_forbid_waits(std::int64_t change) {
  timing.bansOnWaiting += change;
  updateCaution();
}

void el_cancel(ElAt at, ElRef reference, const char* subject) {
  ElNotice& notice = withdraw(at, reference, "cancel", subject);
  notice.state = kIdle;
  tellObserver(at, notice, NoticeChange::Cancelled);
  skipUnreadRecord(at, notice);
}

void el_interrupt(ElAt at, ElRef reference, const char* subject) {
  ElNotice& notice = withdraw(at, reference, "interrupt", subject);
  notice.time = notice.time > el_shared.time ? notice.time - el_shared.time : 0;
  notice.state = notice.state == kWorking ? kInterruptedAtWork : kInterrupted;
  tellObserver(at, notice, NoticeChange::Interrupted);
  skipUnreadRecord(at, notice);
}

void el_resume(ElAt at, ElRef reference, const char* subject) {
  ElNotice& notice = checkedNotice(at, reference, subject);
  requireQueuesAtRest(at);
  if (notice.state == kSuspended)
    refuse(at, "resume", notice, ", not interrupted; wake it with `schedule the`");
  if (!isInterrupted(notice)) refuse(at, "resume", notice, ", not interrupted");
  if (hasForksToJoin(notice)) {
    notice.state = kJoining;
  } else if (notice.extras != nullptr && notice.extras->began != 0) {
    notice.order = notice.extras->began;
    wake(notice);
  } else {
    requireDelay(at, notice.time, "be resumed for", notice);
    notice.state = notice.state == kInterruptedAtWork ? kWorking : kScheduled;
    notice.order = nextOrder(kTimedBand);
    file(at, notice, el_shared.time + notice.time);
  }
  tellObserver(at, notice, NoticeChange::Resumed);
}

void el_set_notice_time(ElAt at, ElRef reference, double time) {
  ElNotice& notice = checkedNotice(at, reference, nullptr);
  if (isWaitingOnState(notice)) refuse(at, "set the time of", notice);
  if (!isPending(notice)) {
    notice.time = time;
  } else if (time != notice.time) {
    requireTime(at, time, notice);
    unfile(at, notice);
    notice.order = nextOrder(kTimedBand);
    file(at, notice, time);
    tellObserver(at, notice, NoticeChange::Moved);
  }
}

double el_notice_remaining(ElAt at, ElRef reference) {
  const ElNotice& notice = checkedNotice(at, reference, nullptr);
  if (isInterrupted(notice)) return notice.time;
  return isPending(notice) ? notice.time - el_shared.time : 0;
}
