#include "runtime/inspect/debugger.h"

#include <unistd.h>

#include <cstring>
#include <utility>

#include "runtime/run/ending.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

constinit volatile std::sig_atomic_t isPauseAsked = 0;
constinit volatile std::sig_atomic_t isPausable = 0;
constinit void (*interruptRun)(int) = nullptr;

// A second Ctrl-C is for a run that has not come to any statement of the modeller's since the first.
void onCtrlC(int signal) {
  if (isPauseAsked != 0 || isPausable == 0) interruptRun(signal);
  isPauseAsked = 1;
}

std::uint64_t serialOf(const Process* actor) { return actor != nullptr ? actor->serial : 0; }

// Stops counting beyond `enough`.
std::size_t depthOf(ElAt at, std::size_t enough) {
  std::size_t depth = 0;
  for (ElAt call = modellersCall(at); call != nullptr && depth <= enough; call = modellersCall(call->caller))
    ++depth;
  return depth;
}

}  // namespace

Debugger::Debugger(const InspectionOptions& options, const ElInspection& inspection, Roster& roster,
                   Chronicle& chronicle)
    : chronicle_(chronicle),
      symbols_(inspection),
      breakpoints_(symbols_, roster),
      prompt_(options.commands, {symbols_, roster, chronicle, breakpoints_}) {}

void Debugger::catchCtrlC() {
  struct sigaction action{};
  sigaction(SIGINT, nullptr, &action);
  if (action.sa_handler == SIG_IGN || action.sa_handler == SIG_DFL) return;
  interruptRun = std::exchange(action.sa_handler, onCtrlC);
  isPausable = 1;
  action.sa_flags |= SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

void Debugger::stop(const Stop& stop) {
  const Resumption resumption = prompt_.converse(stop, std::exchange(reasons_, {}));
  isPauseAsked = 0;
  motion_ = resumption.motion;
  steppedSerial_ = serialOf(resumption.process);
  steppedDepth_ = resumption.depth;
  if (motion_ == Motion::Quit) {
    motion_ = Motion::Detach;
    hasQuit_ = stop.kind != Stop::Kind::End;
  }
  isPausable = isAttached() ? 1 : 0;
  if (hasQuit_) endWith(Outcome::Kind::Interrupted, nullptr, "the debugger was left");
}

void Debugger::checkWatches() {
  if (!breakpoints_.hasWatches()) return;
  reasons_ += breakpoints_.checkWatches([this] {
    return joinParts(", by ", chronicle_.actorName(), " at ", placeText(chronicle_.lastSite()));
  });
}

bool Debugger::isStepDone(ElAt at, const Process* actor) const {
  if (motion_ == Motion::Continue || inspected(*at->site).role == kElWithinLine) return false;
  return motion_ == Motion::Step ||
         (serialOf(actor) == steppedSerial_ && depthOf(at, steppedDepth_) <= steppedDepth_);
}

void Debugger::atStatement(ElAt at) {
  const Process* actor = chronicle_.actor();
  if (std::exchange(awaitsFirstStatement_, false) && actor != nullptr)
    reasons_ += breakpoints_.checkProcess(*actor, at);
  reasons_ += breakpoints_.checkStatement(at, actor);
  if (isPauseAsked != 0) reasons_ += "Paused\n";
  if (!reasons_.empty() || isStepDone(at, actor)) stop({Stop::Kind::Statement, at, actor});
}

void Debugger::atReturn(ElAt at) {
  checkWatches();
  const Process* actor = chronicle_.actor();
  const bool isEnd = actor == nullptr && at->caller == nullptr && std::strcmp(at->site->routine, "main") == 0;
  if (isEnd) reasons_ += "The run has ended\n";
  if (!reasons_.empty()) stop({isEnd ? Stop::Kind::End : Stop::Kind::Return, at, actor});
  if (const std::string notes = breakpoints_.endWatchesIn(at); !notes.empty() && !isEnd)
    writeToStandardError(notes);
}

void Debugger::beforeTurn(const Process& process) {
  const bool starts = !process.hasStarted;
  const ElNotice& notice = *slotAs<ElNotice>(process.reference);
  const ElAt call = starts ? nullptr : modellersCall(&notice.top->call);
  if (breakpoints_.hasWatches()) reasons_ += breakpoints_.checkWatches([] { return ", as the clock moved"; });
  reasons_ += breakpoints_.checkTime();
  if (!starts) reasons_ += breakpoints_.checkProcess(process, call);
  if (isPauseAsked != 0) reasons_ += "Paused\n";
  if (!reasons_.empty()) stop({starts ? Stop::Kind::Start : Stop::Kind::WakeUp, call, &process});
  // Its locals are in view only then.
  awaitsFirstStatement_ = starts && breakpoints_.mayStopFor(process);
}

void Debugger::afterTurn(const Process& process, bool hasEnded) {
  const ElAt call = hasEnded ? nullptr : modellersCall(&slotAs<ElNotice>(process.reference)->top->call);
  checkWatches();
  if (std::exchange(awaitsFirstStatement_, false)) reasons_ += breakpoints_.checkProcess(process, call);
  if (!reasons_.empty()) stop({hasEnded ? Stop::Kind::Ended : Stop::Kind::Wait, call, &process});
  if (hasEnded && motion_ == Motion::Next && steppedSerial_ == process.serial) motion_ = Motion::Step;
}

void Debugger::atEnding(ElAt at, const Outcome& outcome) {
  checkWatches();
  reasons_ += outcome.kind == Outcome::Kind::Stopped ? "The run has ended" : "Error: " + outcome.cause;
  reasons_ += '\n';
  const Process* actor = chronicle_.actor();
  stop({Stop::Kind::End, modellersCall(at) != nullptr || actor != nullptr ? at : timing.startedAt, actor});
}

}  // namespace elapse::rt
