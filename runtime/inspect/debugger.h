// Decides when a run stops. What can be asked while it is stopped is in prompt.h.
#pragma once

#include <csignal>

#include "runtime/inspect/prompt.h"
#include "runtime/run/host.h"

namespace elapse::rt {

class Debugger {
 public:
  // Throws UsageError.
  Debugger(const InspectionOptions& options, const ElInspection& inspection, Roster& roster,
           Chronicle& chronicle);

  // Makes Ctrl-C stop the run at the prompt, until the run puts its own handler back.
  static void catchCtrlC();

  // False once its commands have run out.
  bool isAttached() const { return motion_ != Motion::Detach; }
  bool hasQuit() const { return hasQuit_; }

  // The first is called before the chronicle hears of the statement, the second after.
  void checkWatches();
  void atStatement(ElAt at);
  void atReturn(ElAt at);
  void beforeTurn(const Process& process);
  void afterTurn(const Process& process, bool hasEnded);
  void atEnding(ElAt at, const Outcome& outcome);

 private:
  bool isStepDone(ElAt at, const Process* actor) const;
  void stop(const Stop& stop);

  Chronicle& chronicle_;
  Symbols symbols_;
  Breakpoints breakpoints_;
  Prompt prompt_;
  Motion motion_ = Motion::Step;
  std::uint64_t steppedSerial_ = 0;  // Of the process that `next` or `finish` follows; 0 for `main`.
  std::size_t steppedDepth_ = 0;     // It is done at a statement no deeper than this.
  bool awaitsFirstStatement_ = false;
  std::string reasons_;  // To stop at the next chance.
  bool hasQuit_ = false;
};

}  // namespace elapse::rt
