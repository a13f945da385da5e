// The state of the timing routine, and the steps that the files of this folder share.
#pragma once

#include <cstdint>
#include <string>

#include "runtime/interface.h"
#include "runtime/timing/external.h"
#include "runtime/timing/future_events.h"
#include "runtime/timing/instant_queue.h"
#include "runtime/timing/notice.h"
#include "runtime/timing/observer.h"

namespace elapse::rt {

// The notices due at `el_shared.time` are all in `instant`, and later ones in `future`.
struct Timing {
  ElNotice* current;  // The running process, or `nobody`.
  const ElClass* classes;
  bool namesNotices;  // Some class has a `variable`.
  double horizon;     // The timing routine runs nothing later than this.
  std::uint64_t lastOrders[kBands];
  bool needsCare;  // Closes the fast paths. `updateCaution` derives it from the fields of the next group.
  // 0 if `needsCare`, and otherwise the limit that asks for an interruption, so one comparison finds both.
  std::uintptr_t alarmingStackLimit;

  bool isStopping;
  bool isAborting;   // The running process has aborted itself, and is on its way out to the timing routine.
  bool isComparing;  // A `break ties` key is being computed, in the middle of a change to the queues.
  bool hasFailed;
  std::int64_t bansOnWaiting;
  ElClosure* between;
  ElRankNode** listings;  // `ev.s`, by rank. Null until the model looks at it.
  std::int64_t listingCount;
  bool hasExternalNotices;
  bool hasAdvanceHooks;
  TimingObserver* observer;

  ExternalEvents external;
  bool isRunning;
  ElAt startedAt;
  std::int64_t requestsPastLimit;  // Uses of `simulate until` that `--until` has cut short.
  ElRef event;                     // The running event, whose notice may be gone; 0 for none.
  bool isEventExternal;
  ElRef ending;  // The process whose notice is being destroyed because its routine ended.
  ElProcessExtras* extras;
  std::int64_t blockedCount;
  ElNotice nobody;

  InstantQueue instant;
  FutureEvents future;
};
[[gnu::visibility("protected")]] extern constinit Timing timing;

void resetTiming();
// After an error or `stop`: the state can still be read, but nothing waits or runs again.
void abandonTiming();
// What an error's message should add about the state of the timing routine; usually nothing.
std::string circumstanceOfFailure();

inline void updateCaution() {
  timing.needsCare = timing.isStopping || timing.isAborting || timing.isComparing || timing.hasFailed ||
                     timing.bansOnWaiting > 0 || timing.between != nullptr || timing.listings != nullptr ||
                     timing.hasExternalNotices || timing.hasAdvanceHooks || timing.observer != nullptr;
  timing.alarmingStackLimit = timing.needsCare ? 0 : UINTPTR_MAX;
}

inline void tellObserver(ElAt at, const ElNotice& notice, NoticeChange change) {
  if (timing.observer != nullptr) [[unlikely]] {
    timing.observer->noteChange(at, notice, change);
  }
}

inline const ElClass& classOfNotice(const ElNotice& notice) { return timing.classes[classOf(notice.self)]; }
inline std::int32_t rankOfNotice(const ElNotice& notice) {
  return notice.origin < 0 ? -notice.origin : classOfNotice(notice).rank;
}
inline bool isNotice(ElRef reference) {
  return classOf(reference) >= kElFirstModelClass &&
         timing.classes[classOf(reference)].kind != kElObjectClass;
}
inline bool isInterruptionRequested() { return el_shared.stackLimit == UINTPTR_MAX; }
inline std::uint64_t nextOrder(std::uint64_t band) { return ++timing.lastOrders[band >> kBandShift]; }

inline void markScheduled(ElNotice& notice, std::uint64_t band) {
  timing.blockedCount -= notice.state == kBlocked ? 1 : 0;
  notice.state = kScheduled;
  notice.order = nextOrder(band);
}

inline void setClassVariable(const ElNotice& notice) {
  if (!timing.namesNotices) return;
  if (std::int64_t* variable = classOfNotice(notice).variable) *variable = notice.self;
}

// ---- Filing. The caller has set the notice's state and order. ----

inline void fileNow(ElNotice& notice) {
  notice.time = el_shared.time;
  timing.instant.push(notice);
}
// These two also keep `ev.s`, and refuse to act during a comparison.
void file(ElAt at, ElNotice& notice, double time);
void unfile(ElAt at, ElNotice& notice);

void list(ElAt at, ElNotice& notice);
void unlist(ElAt at, ElNotice& notice);

// ---- The general cases behind the inlined paths ----

void scheduleAt(ElAt at, ElRef reference, double time, std::uint64_t band, const char* subject);
void scheduleIn(ElAt at, ElRef reference, double delay, const char* subject);
bool waitWithCare(ElFrame* frame, double delay, bool isWork);
void retireWithCare(ElAt at, ElNotice& notice);
void setPriorityWithCare(ElAt at, ElRef reference, double priority);
void requireRunningProcess(ElAt at, const char* statement);

inline ElNotice& runningProcess(ElAt at, const char* statement) {
  if (timing.current->state != kRunning || timing.needsCare) [[unlikely]] {
    requireRunningProcess(at, statement);
  }
  return *timing.current;
}

// ---- Processes ----

[[noreturn]] void failNotNotice(ElAt at, ElRef reference, const char* subject);
inline ElNotice& checkedNotice(ElAt at, ElRef reference, const char* subject) {
  if (!isLive(reference) || !isNotice(reference)) failNotNotice(at, reference, subject);
  return *slotAs<ElNotice>(reference);
}

// "the process Kiln'Fire", "the event Arrival", "a fork of main".
std::string nameOfClass(const ElClass& kind);
inline std::string nameOf(const ElNotice& notice) { return nameOfClass(classOfNotice(notice)); }
// The end of a sentence that says what a notice is doing: "is already scheduled, for time 5".
std::string conditionOf(const ElNotice& notice);
ElProcessExtras& extrasOf(ElAt at, ElNotice& notice);
void describeWait(ElProcessExtras& extras, ElText* description);
// Runs the `finally` parts of a process that is in no queue.
void unwind(ElAt at, ElNotice& notice);
void skipUnreadRecord(ElAt at, ElNotice& notice);
// What a process that is blocked, or in a `wait until`, waits for; it may be "".
std::string descriptionOfWait(const ElNotice& notice);
void reportStuckProcesses();

inline ElFrame* callerOf(const ElFrame& frame) {
  return reinterpret_cast<ElFrame*>(const_cast<ElCall*>(frame.call.caller));
}

}  // namespace elapse::rt
