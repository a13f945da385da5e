#include "runtime/timing/usher.h"

#include <cmath>
#include <utility>

#include "runtime/run/failure.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

struct Usher {
  ElRef process;
  bool isEager;
  double horizon;  // That of the timing routine, before it was brought forward.
};
constinit Usher usher{};

}  // namespace

void resetUsher() { usher = {}; }
bool hasUsher() { return usher.process != 0; }
bool isUsherEager() { return hasUsher() && usher.isEager; }

void beginUshering() {
  usher.horizon = timing.horizon;
  if (hasUsher()) timing.horizon = el_shared.time;
}

bool summonUsher(ElAt at, bool clockWillMove) {
  timing.horizon = usher.horizon;
  if (!hasUsher() || timing.isStopping || !clockWillMove || el_shared.time >= usher.horizon) return false;
  timing.current = &timing.nobody;
  scheduleAt(at, std::exchange(usher.process, 0), el_shared.time, kWokenBand, "the integrator");
  return true;
}

}  // namespace elapse::rt

using namespace elapse::rt;

void el_usher_enlist() {
  usher.process = timing.current->self;
  timing.horizon = el_shared.time;
}

void el_usher_set_eager(bool isEager) { usher.isEager = isEager; }

double el_usher_limit() {
  return timing.future.hasDueBy(usher.horizon) ? timing.future.earliest() : usher.horizon;
}

void el_usher_show_time(double time) { el_shared.time = time; }

void el_usher_refuse_sleeper(const char* reason) {
  if (timing.instant.isEmpty()) return;
  const ElNotice& sleeper = timing.instant.pop();
  fail(sleeper.top != nullptr ? &sleeper.top->call : timing.startedAt, reason);
}
