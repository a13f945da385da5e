// Ctrl-C and time limits. A signal only raises the stack limit; the model notices at its next poll.
#pragma once

#include <sys/time.h>

#include <chrono>
#include <csignal>
#include <cstdint>
#include <optional>

namespace elapse::rt {

// While one exists, `el_shared.stackLimit` is armed and the chosen signals interrupt the run.
class Interruptible {
 public:
  Interruptible(bool byKeyboard, std::optional<std::chrono::milliseconds> timeLimit);
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible();

 private:
  std::uintptr_t outerLimit_;
  std::optional<struct sigaction> outerKeyboard_;
  std::optional<struct sigaction> outerAlarm_;
  itimerval outerTimer_{};
};

// These stand in for Ctrl-C where the signal is the host's. The first is safe in any thread or handler; the
// second is for between runs.
void requestInterruption() noexcept;
void forgetInterruption() noexcept;

}  // namespace elapse::rt
