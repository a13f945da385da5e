// Turns what the timing routine and the probes see into the happenings of the trace and the timeline.
#pragma once

#include <optional>

#include "runtime/inspect/timeline.h"
#include "runtime/inspect/trace.h"
#include "runtime/timing/observer.h"

namespace elapse::rt {

class Chronicle {
 public:
  // Throws UsageError.
  Chronicle(const Options& options, const ElInspection& inspection, Roster& roster);

  void noteChange(ElAt at, const ElNotice& notice, NoticeChange change);
  // The debugger can stop between these two.
  Process& beginTurn(const ElNotice& notice);
  void giveControl();
  // The process stays in the roster until `forgetEnded`. Returns whether it has ended.
  bool endTurn();
  void forgetEnded();
  void noteStatement(const ElSite& site);
  void noteReturn(ElAt at);
  // A start, or the success of a retest, is written only once it is clear at which line, and that it is one.
  void writeOpening();
  void finish();

  bool isRecording() const;
  void setTracing(bool traces) { traces_ = traces; }
  // The process or event that has control; null for `main`.
  const Process* actor() const;
  std::string actorName() const;
  // The last line of the modeller's that it was seen at.
  const ElSite* lastSite() const { return lastSite_; }

 private:
  enum class Opening : std::uint8_t { None, Start, WakeUp };

  Process& processOf(ElAt at, const ElNotice& notice);
  void noteScheduling(const ElNotice& notice, Process& process, const ElSite* site);
  bool isRecorded(const Process& process) const { return process.isTraced && isRecording(); }
  void record(const Happening& happening);

  const InspectionOptions& options_;
  Roster& roster_;
  std::vector<std::string> patterns_;
  bool hasMatched_ = false;
  bool traces_;
  Trace trace_;
  std::optional<Timeline> timeline_;

  Process* turn_ = nullptr;
  ElRef ended_ = 0;
  Opening opening_ = Opening::None;
  std::uint64_t retestedWait_ = 0;
  const ElSite* lastSite_ = nullptr;
  const ElSite* siteOfMain_ = nullptr;
};

}  // namespace elapse::rt
