// A run that a host program takes forward in steps. It has a thread of its own, which takes turns with the
// host's. So it can pause anywhere, and shares no stack, signal mask, locale or rounding mode with the host.
#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "runtime/experiment/replication.h"

namespace elapse::rt {

class DrivenRun final : private Driver {
 public:
  // What could be seen at the last pause, or at the end.
  struct View {
    double time = 0;
    Readings reported;
    Readings globals;
  };

  DrivenRun(const ElProgram& program, RunSettings settings, std::string folder);
  DrivenRun(const DrivenRun&) = delete;
  DrivenRun& operator=(const DrivenRun&) = delete;
  ~DrivenRun() override;

  // These return at the next pause, or at the end.
  void runUntil(double time);
  void finish();

  [[nodiscard]] const std::optional<Outcome>& outcome() const { return outcome_; }
  [[nodiscard]] const View& view() const { return view_; }

 private:
  enum class Turn : bool { Host, Model };

  [[nodiscard]] double nextPause() const override { return pauseAt_; }
  void pause(ElAt at) override;
  void look() override;
  [[nodiscard]] std::string folder() const override { return folder_; }

  void advance();
  void startThread();
  void live();
  void giveTurn(Turn turn);
  void awaitTurn(Turn turn);

  const ElProgram& program_;
  RunSettings settings_;
  std::string folder_;
  double pauseAt_ = 0;
  bool isFinishing_ = false;
  bool isAbandoned_ = false;
  std::optional<Outcome> outcome_;
  View view_;

  std::mutex mutex_;
  std::condition_variable turnChanged_;
  Turn turn_ = Turn::Model;
  std::thread thread_;
};

}  // namespace elapse::rt
