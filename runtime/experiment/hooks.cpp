#include "runtime/experiment/hooks.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime/memory/blocks.h"
#include "runtime/run/current.h"
#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

class HookList {
 public:
  void add(ElAt at, ElClosure* hook, const char* registrar) {
    if (hook == nullptr) failWith(at, "`", registrar, "` needs a routine, but was given none");
    el_closure_retain(hook);
    hooks_.push_back(hook);
  }

  bool isEmpty() const { return hooks_.empty(); }
  bool hasWaiting() const { return next_ < hooks_.size(); }

  // A hook may register others, which run in their turn.
  void run(ElAt at) {
    while (hasWaiting()) {
      checkInterruption(at);
      currentProgram().callRoutine(at, hooks_[next_++]);
    }
  }

  void runAgain(ElAt at) {
    next_ = 0;
    run(at);
  }

 private:
  std::vector<ElClosure*, RunAllocator<ElClosure*>> hooks_;
  std::size_t next_ = 0;
};

constinit HookList warmUpHooks;
constinit HookList finalHooks;
constinit HookList advanceHooks;
constinit double timeOfLastAdvance = 0;
constinit std::vector<void (*)()> releasers;

}  // namespace

void runWarmUpHooks(ElAt at) { warmUpHooks.run(at); }
void runEndHooks() { finalHooks.run(nullptr); }
bool hasEndHooksToRun() { return finalHooks.hasWaiting(); }

void addAdvanceHook(ElAt at, ElClosure* hook) {
  if (advanceHooks.isEmpty()) timeOfLastAdvance = el_shared.time;
  advanceHooks.add(at, hook, "at.advance.r");
}

void runAdvanceHooks(ElAt at) {
  if (std::exchange(timeOfLastAdvance, el_shared.time) != el_shared.time) advanceHooks.runAgain(at);
}

void endHooks() noexcept {
  for (; !releasers.empty(); releasers.pop_back()) releasers.back()();
  advanceHooks = {};
  warmUpHooks = {};
  finalHooks = {};
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_at_warm_up(ElAt at, ElClosure* hook) { warmUpHooks.add(at, hook, "at.warm.up.r"); }
void el_at_end(ElAt at, ElClosure* hook) { finalHooks.add(at, hook, "at.end.r"); }

void el_at_release(std::int64_t function) {
  const auto release = reinterpret_cast<void (*)()>(function);
  if (release != nullptr && std::ranges::count(releasers, release) == 0) releasers.push_back(release);
}

bool el_is_experiment() { return currentSettings().observation.isExperiment; }
std::int64_t el_replication() { return static_cast<std::int64_t>(currentSettings().replication); }
