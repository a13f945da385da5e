#pragma once

#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <functional>
#include <memory>

namespace elapse {

// Foreign code escapes the runtime's checks. While a guard exists, a crash, `exit` or an overrun calls
// `lastWords`, which must end the process.
class ForeignGuard {
 public:
  enum class Fault : std::uint8_t { Crashed, Exited, Hung };

  ForeignGuard(std::chrono::milliseconds timeLimit, std::function<void(Fault)> lastWords);
  ForeignGuard(const ForeignGuard&) = delete;
  ForeignGuard& operator=(const ForeignGuard&) = delete;
  ~ForeignGuard();

 private:
  static constexpr std::array kSignals{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGUSR2};
  static constexpr int kTimerSignal = kSignals.back();
  using Stack = std::array<char, std::size_t{1} << 17U>;

  static void handle(int signal);
  static void handleExit();

  std::function<void(Fault)> lastWords_;
  const ForeignGuard* outer_;
  pid_t process_ = getpid();  // A child that the code forks may exit.
  std::unique_ptr<Stack> stack_ = std::make_unique_for_overwrite<Stack>();  // The thread's own may be full.
  stack_t earlierStack_{};
  std::array<struct sigaction, kSignals.size()> earlierActions_{};
  timer_t timer_{};
  bool hasTimer_ = false;
};

}  // namespace elapse
