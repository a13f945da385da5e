#include "runtime/experiment/hooks.h"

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

  bool hasWaiting() const { return next_ < hooks_.size(); }

  // A hook may register others, which run in their turn.
  void run(ElAt at) {
    while (hasWaiting()) {
      checkInterruption(at);
      currentProgram().callRoutine(at, hooks_[next_++]);
    }
  }

 private:
  std::vector<ElClosure*, RunAllocator<ElClosure*>> hooks_;
  std::size_t next_ = 0;
};

constinit HookList warmUpHooks;
constinit HookList finalHooks;

}  // namespace

void runWarmUpHooks(ElAt at) { warmUpHooks.run(at); }
void runEndHooks() { finalHooks.run(nullptr); }
bool hasEndHooksToRun() { return finalHooks.hasWaiting(); }

void endHooks() noexcept {
  warmUpHooks = {};
  finalHooks = {};
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_at_warm_up(ElAt at, ElClosure* hook) { warmUpHooks.add(at, hook, "at.warm.up.r"); }
void el_at_end(ElAt at, ElClosure* hook) { finalHooks.add(at, hook, "at.end.r"); }
bool el_is_experiment() { return currentSettings().observation.isExperiment; }
