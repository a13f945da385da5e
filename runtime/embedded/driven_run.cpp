#include "runtime/embedded/driven_run.h"

#include <cfenv>
#include <clocale>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <utility>

#include "runtime/run/current.h"
#include "runtime/run/ending.h"

namespace elapse::rt {
namespace {

// A thread that is started meanwhile takes none of the host's signals, and its writes to a closed pipe fail
// instead of ending the process.
class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t all;
    sigfillset(&all);
    for (const int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP}) sigdelset(&all, fault);
    pthread_sigmask(SIG_BLOCK, &all, &earlier_);
  }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &earlier_, nullptr); }

 private:
  sigset_t earlier_{};
};

}  // namespace

DrivenRun::DrivenRun(const ElProgram& program, RunSettings settings, std::string folder)
    : program_(program), settings_(std::move(settings)), folder_(std::move(folder)) {
  settings_.driver = this;
}

DrivenRun::~DrivenRun() {
  isAbandoned_ = true;
  if (thread_.joinable()) advance();
}

void DrivenRun::runUntil(double time) {
  pauseAt_ = time;
  advance();
}

void DrivenRun::finish() {
  isFinishing_ = true;
  if (!thread_.joinable()) settings_.observation.until = 0;
  runUntil(INFINITY);
}

void DrivenRun::advance() {
  if (outcome_) return;
  if (thread_.joinable()) {
    giveTurn(Turn::Model);
  } else {
    startThread();
  }
  awaitTurn(Turn::Host);
  if (outcome_) thread_.join();
}

void DrivenRun::startThread() {
  const BlockedSignals blocked;
  thread_ = std::thread([this] {
    static const locale_t kPlainLocale = newlocale(LC_ALL_MASK, "C", nullptr);
    uselocale(kPlainLocale);
    std::fesetenv(FE_DFL_ENV);
    live();
    giveTurn(Turn::Host);
  });
}

void DrivenRun::live() {
  Outcome failure{.kind = Outcome::Kind::Failed, .cause = "out of memory", .chain = {}};
  try {
    Replication replication = replicate(program_, settings_);
    view_.reported = {std::move(replication.findings.results), std::move(replication.findings.histograms)};
    outcome_ = std::move(replication.outcome);
    return;
  } catch (const std::bad_alloc&) {
    failure.time = view_.time;
  } catch (const std::exception& error) {
    failure.cause = error.what();
  }
  outcome_ = std::move(failure);
}

void DrivenRun::pause(ElAt at) {
  look();
  std::fflush(stdout);
  giveTurn(Turn::Host);
  awaitTurn(Turn::Model);
  if (isAbandoned_) endWith(Outcome::Kind::Interrupted, at, "the run was thrown away");
  if (isFinishing_) limitTime(el_shared.time);
}

void DrivenRun::look() {
  view_.time = el_shared.time;
  view_.reported = {reportedResults(), reportedHistograms()};
  view_.globals = readGlobals();
}

void DrivenRun::giveTurn(Turn turn) {
  const std::lock_guard lock(mutex_);
  turn_ = turn;
  turnChanged_.notify_one();
}

void DrivenRun::awaitTurn(Turn turn) {
  std::unique_lock lock(mutex_);
  turnChanged_.wait(lock, [&] { return turn_ == turn; });
}

}  // namespace elapse::rt
