#include "compiler/extend/foreign_guard.h"

#include <atomic>
#include <cstdlib>

namespace elapse {
namespace {

// A signal handler has no other way to find it.
std::atomic<const ForeignGuard*> innermostGuard;

}  // namespace

ForeignGuard::ForeignGuard(std::chrono::milliseconds timeLimit, std::function<void(Fault)> lastWords)
    : lastWords_(std::move(lastWords)), outer_(innermostGuard.exchange(this)) {
  [[maybe_unused]] static const int kRegistered = std::atexit(handleExit);
  const stack_t stack{stack_->data(), 0, stack_->size()};
  sigaltstack(&stack, &earlierStack_);
  struct sigaction action{};
  action.sa_handler = handle;
  action.sa_flags = static_cast<int>(SA_ONSTACK | SA_RESETHAND);
  for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &action, &earlierActions_[i]);

  sigevent event{};
  event.sigev_notify = SIGEV_SIGNAL;
  event.sigev_signo = kTimerSignal;
  hasTimer_ = timer_create(CLOCK_MONOTONIC, &event, &timer_) == 0;
  const itimerspec due{{}, {std::chrono::ceil<std::chrono::seconds>(timeLimit).count(), 0}};
  if (hasTimer_) timer_settime(timer_, 0, &due, nullptr);
}

ForeignGuard::~ForeignGuard() {
  if (hasTimer_) timer_delete(timer_);
  for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &earlierActions_[i], nullptr);
  sigaltstack(&earlierStack_, nullptr);
  innermostGuard = outer_;
}

void ForeignGuard::handleExit() {
  const ForeignGuard* guard = innermostGuard;
  if (guard != nullptr && guard->process_ == getpid()) guard->lastWords_(Fault::Exited);
}

void ForeignGuard::handle(int signal) {
  innermostGuard.load()->lastWords_(signal == kTimerSignal ? Fault::Hung : Fault::Crashed);
}

}  // namespace elapse
