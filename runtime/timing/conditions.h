// `wait until`: what the test in progress has read, and the links from variables to their sleepers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "runtime/timing/notice.h"

namespace elapse::rt {

struct ConditionTest {
  static constexpr std::size_t kInlineReads = 16;
  static constexpr std::size_t kNotTesting = SIZE_MAX;

  std::size_t readCount;
  double deadline;
  // The heads of the lists of the variables read. A test with more reads continues in conditions.cpp.
  ElWatch** reads[kInlineReads];
  ElQuietRange quiet[kInlineReads];  // Unused if the test has more.
};
extern constinit ConditionTest conditionTest;

inline bool isTesting() { return conditionTest.readCount != ConditionTest::kNotTesting; }
inline void endTest() { conditionTest.readCount = ConditionTest::kNotTesting; }
void resetConditions();

// Queues a process that waits on a condition or on its forks, in the place that its `order` gives it.
void wake(ElNotice& notice);
void stopWatching(ElProcessExtras& extras);
void freeWatches(ElProcessExtras& extras);
void releaseWatches(ElArray& array);
// Null unless `address` lies in an array that a condition has read.
ElWatch** watchesOfElementAt(const void* address);

// The general cases behind the inlined paths.
void recordFurtherRead(ElWatch** head);
void makeWatches(ElAt at, ElArray& array);
void prepareToSleep(ElAt at, ElNotice& notice, ElText* description);
// Passes over the sleepers whose quiet range holds the new value, if that is given.
void wakeAll(ElWatch** head, std::optional<std::int64_t> value = std::nullopt);

}  // namespace elapse::rt
