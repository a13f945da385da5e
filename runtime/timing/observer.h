// How the trace and the debugger follow a run. An observer closes the inlined paths, as `between.v` does, so
// only the general ones need to tell it anything.
#pragma once

#include <cstdint>

#include "runtime/interface.h"

namespace elapse::rt {

struct Outcome;

enum class NoticeChange : std::uint8_t { Scheduled, Woken, Cancelled, Interrupted, Resumed, Moved, Ended };

class TimingObserver {
 public:
  virtual ~TimingObserver() = default;
  // Something other than the notice's own routine has changed it. `at` may be null.
  virtual void noteChange(ElAt at, const ElNotice& notice, NoticeChange change) = 0;
  virtual void beforeControl(const ElNotice& notice) = 0;
  // The notice may be gone by now.
  virtual void afterControl() = 0;
  // An error, an interruption or `stop` is about to unwind the stack.
  virtual void noteEnding(ElAt at, const Outcome& outcome) = 0;
};

}  // namespace elapse::rt
