#include "runtime/run/interruption.h"

#include <algorithm>
#include <atomic>

#include "runtime/run/current.h"
#include "runtime/run/ending.h"
#include "runtime/run/stack.h"

namespace elapse::rt {
namespace {

using Clock = std::chrono::steady_clock;

// Some tools send one interruption twice, to the process and to its group.
constexpr auto kEchoTime = std::chrono::milliseconds(200);

constinit std::atomic<int> received = 0;
constinit std::atomic<Clock::time_point> receivedAt;

void onSignal(int signal) {
  if (received == 0) {
    received = signal;
    receivedAt = Clock::now();
  } else if (signal == SIGINT && Clock::now() - receivedAt.load() > kEchoTime) {
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
  el_shared.stackLimit = UINTPTR_MAX;
}

// Without SA_RESTART, a read that is blocked comes back to look.
struct sigaction handle(int signal) {
  struct sigaction action{};
  struct sigaction outer{};
  action.sa_handler = onSignal;
  sigaction(signal, &action, &outer);
  return outer;
}

bool isIgnored(int signal) {
  struct sigaction action{};
  sigaction(signal, nullptr, &action);
  return action.sa_handler == SIG_IGN;
}

}  // namespace

Interruptible::Interruptible(bool byKeyboard, std::optional<std::chrono::milliseconds> timeLimit)
    : outerLimit_(el_shared.stackLimit) {
  if (outerLimit_ == 0) el_shared.stackLimit = modelStackLimit();
  if (received != 0) el_shared.stackLimit = UINTPTR_MAX;  // Another thread may have asked just now.
  if (byKeyboard && !isIgnored(SIGINT)) outerKeyboard_ = handle(SIGINT);
  if (timeLimit) {
    outerAlarm_ = handle(SIGALRM);
    const auto milliseconds = std::max<std::int64_t>(timeLimit->count(), 1);
    const itimerval timer{.it_interval = {},
                          .it_value = {.tv_sec = milliseconds / 1000, .tv_usec = milliseconds % 1000 * 1000}};
    setitimer(ITIMER_REAL, &timer, &outerTimer_);
  }
}

Interruptible::~Interruptible() {
  if (outerAlarm_) {
    setitimer(ITIMER_REAL, &outerTimer_, nullptr);
    sigaction(SIGALRM, &*outerAlarm_, nullptr);
  }
  if (outerKeyboard_) sigaction(SIGINT, &*outerKeyboard_, nullptr);
  if (outerLimit_ == 0) forgetInterruption();
}

void requestInterruption() noexcept {
  received = SIGINT;
  el_shared.stackLimit = UINTPTR_MAX;
}

void forgetInterruption() noexcept {
  received = 0;
  el_shared.stackLimit = 0;
}

void checkInterruption(ElAt at) {
  if (received == SIGINT) endWith(Outcome::Kind::Interrupted, at, "the run was interrupted");
  if (received == SIGALRM) endWith(Outcome::Kind::TimedOut, at, "the time limit was reached");
}

}  // namespace elapse::rt

void el_poll(ElAt at) {
  using namespace elapse::rt;
  checkInterruption(at);
  // The caller's own reading of the stack pointer was no lower than this one.
  if (reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) < modelStackLimit()) {
    if (el_shared.stackLimit != 0) failTooDeep(at);
  }
}
