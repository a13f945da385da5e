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
    if (extras->watches[index].head != conditionTest.reads[index]) return false;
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
  if (conditionTest.readCount < ConditionTest::kInlineReads) {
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
