// The life of a process: its forks, its descriptions, and its end.
#include <string>
#include <utility>

#include "runtime/memory/blocks.h"
#include "runtime/run/ending.h"
#include "runtime/run/failure.h"
#include "runtime/text/numerals.h"
#include "runtime/timing/conditions.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

bool hasControl(const ElNotice& notice) {
  return notice.state == kStarting || notice.state == kRunning || notice.state == kAborting ||
         notice.state == kUnwinding;
}

void tellParent(ElRef parent) {
  if (!isLive(parent)) return;
  ElNotice& notice = *slotAs<ElNotice>(parent);
  ElProcessExtras* extras = notice.extras;
  if (extras != nullptr && --extras->forks == 0 && notice.state == kJoining) wake(notice);
}

void freeExtras(ElNotice& notice) {
  ElProcessExtras* extras = std::exchange(notice.extras, nullptr);
  *extras->link = extras->next;
  if (extras->next != nullptr) extras->next->link = extras->link;
  freeWatches(*extras);
  el_text_release(extras->description);
  const ElRef parent = extras->parent;
  destroyInRun(extras);
  tellParent(parent);
}

// Takes a notice that does not have control out of every queue, and unwinds it.
void terminate(ElAt at, ElNotice& notice) {
  unfile(at, notice);
  unwind(at, notice);
  tellObserver(at, notice, NoticeChange::Ended);
  skipUnreadRecord(at, notice);
}

}  // namespace

void failNotNotice(ElAt at, ElRef reference, const char* subject) {
  const std::string name = subject != nullptr ? quoted(subject) : "the reference";
  if (reference == 0) fail(at, name + " is null: it refers to no process or event");
  if (!isNotice(reference)) el_fail_class(at, reference, subject, "process or an event");
  fail(at, name + " refers to " + withArticle(classNameOf(reference)) + " that has ended or been destroyed");
}

std::string nameOfClass(const ElClass& kind) {
  if (std::string_view(kind.name).starts_with("a ")) return kind.name;
  return (kind.kind == kElProcessClass ? "the process " : "the event ") + std::string(kind.name);
}

std::string conditionOf(const ElNotice& notice) {
  switch (notice.state) {
    case kIdle: return "is not scheduled";
    case kScheduled:
    case kWorking: return "is already scheduled for time " + shortestNumeral(notice.time);
    case kStarting: return "is about to run";
    case kRunning: return "is running";
    case kSuspended:
    case kBlocked: return "is suspended";
    case kInterrupted:
    case kInterruptedAtWork: return "has been interrupted";
    case kSleeping: return "is waiting on a condition";
    case kJoining: return "is waiting for its forks";
    case kWoken: return "has been woken and is due to run";
    case kAborting:
    case kUnwinding:
    case kEnded: break;
  }
  return "is being ended";
}

ElProcessExtras& extrasOf(ElAt at, ElNotice& notice) {
  if (notice.extras != nullptr) return *notice.extras;
  auto* extras = makeInRun<ElProcessExtras>(at);
  extras->notice = &notice;
  extras->link = &timing.extras;
  extras->next = std::exchange(timing.extras, extras);
  if (extras->next != nullptr) extras->next->link = &extras->next;
  return *(notice.extras = extras);
}

void describeWait(ElProcessExtras& extras, ElText* description) {
  el_text_retain(description);
  el_text_release(std::exchange(extras.description, description));
}

void unwind(ElAt at, ElNotice& notice) {
  if (notice.state == kBlocked) --timing.blockedCount;
  if (notice.extras != nullptr) stopWatching(*notice.extras);
  if (ElFrame* frame = std::exchange(notice.top, nullptr)) {
    // One `finally` part can end another process, and so on without limit.
    el_poll(at);
    notice.state = kUnwinding;
    ElNotice* const outer = std::exchange(timing.current, &notice);
    ElRef* const variable = classOfNotice(notice).variable;
    const ElRef outerValue = variable != nullptr ? std::exchange(*variable, notice.self) : 0;
    while (frame != nullptr) {
      ElFrame* caller = callerOf(*frame);
      frame->state |= 1;
      frame->step(frame);
      frame = caller;
    }
    if (variable != nullptr) *variable = outerValue;
    timing.current = outer;
  }
  notice.state = kEnded;
}

void skipUnreadRecord(ElAt at, ElNotice& notice) {
  if (notice.extras != nullptr && std::exchange(notice.extras->hasUnreadRecord, false)) {
    timing.external.skip(at, externalUnitOf(notice));
  }
}

void retireWithCare(ElAt at, ElNotice& notice) {
  if (notice.state == kRunning && &notice == timing.current) {
    fail(at, nameOf(notice) + " cannot destroy its own notice; use `return` or `abort` to end it");
  }
  if (hasControl(notice)) fail(at, "cannot destroy " + nameOf(notice) + ": it " + conditionOf(notice));
  if (notice.state != kEnded) terminate(at, notice);
  if (notice.extras != nullptr) freeExtras(notice);
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_count_fork(ElAt at, ElRef fork) {
  ElNotice& parent = *timing.current;
  if (&parent == &timing.nobody) return;
  extrasOf(at, checkedNotice(at, fork, nullptr)).parent = parent.self;
  ElProcessExtras& extras = extrasOf(at, parent);
  ++extras.forks;
  extras.isJoining = false;
}

bool el_wait_for_forks(ElFrame* frame) {
  ElNotice& notice = runningProcess(&frame->call, "wait for forks");
  if (notice.extras == nullptr || notice.extras->forks == 0) return false;
  notice.extras->isJoining = true;
  notice.top = frame;
  notice.state = kJoining;
  notice.order = nextOrder(kWokenBand);
  return true;
}

bool el_abort(ElFrame* frame, ElRef reference, const char* subject) {
  const ElAt at = &frame->call;
  ElNotice& notice = checkedNotice(at, reference, subject);
  if (notice.state == kUnwinding || notice.state == kEnded) return false;
  if (&notice == timing.current && notice.state == kRunning) {
    requireRunningProcess(at, "abort");
    notice.top = frame;
    notice.state = kAborting;
    timing.isAborting = true;
    updateCaution();
    return true;
  }
  if (hasControl(notice))
    fail(at, "cannot abort " + nameOf(notice) + " from here: it " + conditionOf(notice));
  terminate(at, notice);
  classOfNotice(notice).destroy(at, reference);
  return false;
}

double el_notice_time(ElAt at, ElRef reference) { return checkedNotice(at, reference, nullptr).time; }

// The values of `sta.a`.
std::int64_t el_notice_status(ElAt at, ElRef reference) {
  switch (checkedNotice(at, reference, nullptr).state) {
    case kWorking: return 1;
    case kSuspended:
    case kBlocked: return 2;
    case kInterrupted:
    case kInterruptedAtWork: return 3;
    case kSleeping:
    case kJoining:
    case kWoken: return 4;
    default: return 0;
  }
}

std::int64_t el_notice_unit(ElAt at, ElRef reference) {
  return externalUnitOf(checkedNotice(at, reference, nullptr));
}

std::int64_t el_notice_class(ElAt at, ElRef reference) {
  return classOfNotice(checkedNotice(at, reference, nullptr)).rank;
}
