#include <cmath>

#include "runtime/timing/conditions.h"
#include "runtime/timing/timing.h"

using namespace elapse::rt;

namespace {

// Whether a failed retest read just what the last test read, so that its links can stay.
bool isUnchanged(const ElProcessExtras* extras, const ElText* description) {
  const std::size_t count = conditionTest.readCount;
  if (extras == nullptr || extras->watchCount != count || count > ConditionTest::kInlineReads) return false;
  for (std::size_t index = 0; index < count; ++index) {
    const ElWatch& watch = extras->watches[index];
    if (watch.head != conditionTest.reads[index] || watch.quiet != conditionTest.quiet[index]) return false;
  }
  return extras->began != 0 && extras->description == description && conditionTest.deadline == INFINITY;
}

}  // namespace

void el_condition_begin(ElAt at) {
  runningProcess(at, "wait until");
  conditionTest.readCount = 0;
  conditionTest.deadline = INFINITY;
}

void el_watch(ElWatch** head) {
  constexpr ElQuietRange kNone;
  el_watch_beyond(head, kNone.low, kNone.high);
}

void el_watch_beyond(ElWatch** head, std::int64_t low, std::int64_t high) {
  if (conditionTest.readCount < ConditionTest::kInlineReads) {
    conditionTest.quiet[conditionTest.readCount] = {low, high};
    conditionTest.reads[conditionTest.readCount++] = head;
  } else if (isTesting()) {
    recordFurtherRead(head);
  }
}

void el_watch_element(ElAt at, ElArray* array, std::int64_t offset) {
  if (!isTesting()) return;
  if (array->watches == nullptr) [[unlikely]] {
    makeWatches(at, *array);
  }
  el_watch(array->watches + offset);
}

void el_watch_time(double time) {
  if (time > el_shared.time && time < conditionTest.deadline) conditionTest.deadline = time;
}

void el_condition_met() {
  endTest();
  ElProcessExtras* extras = timing.current->extras;
  if (extras != nullptr && extras->began != 0) {
    extras->began = 0;
    stopWatching(*extras);
  }
}

bool el_condition_sleep(ElFrame* frame, ElText* description) {
  ElNotice& notice = *timing.current;
  if (!isUnchanged(notice.extras, description)) prepareToSleep(&frame->call, notice, description);
  endTest();
  notice.top = frame;
  notice.state = kSleeping;
  notice.order = notice.extras->began;
  return true;
}

void el_changed(ElWatch** head) {
  const ElWatch& watch = **head;
  ElNotice& sleeper = *watch.sleeper;
  if (watch.next != nullptr || sleeper.state != kSleeping || sleeper.place != kNowhere || timing.needsCare) {
    return wakeAll(head);
  }
  sleeper.state = kWoken;
  fileNow(sleeper);
}

void el_changed_to(ElWatch** head, std::int64_t value) {
  const ElWatch& watch = **head;
  if (watch.next != nullptr) return wakeAll(head, value);
  if (!watch.quiet.holds(value)) el_changed(head);
}
