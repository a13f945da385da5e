#include "runtime/inspect/chronicle.h"

#include <algorithm>
#include <utility>

#include "runtime/text/spelling.h"
#include "runtime/timing/conditions.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {

Chronicle::Chronicle(const Options& options, const ElInspection& inspection, Roster& roster)
    : options_(options.inspection), roster_(roster), traces_(options_.traces), trace_(inspection, roster) {
  for (const std::string& pattern : options_.only) {
    const std::string objection = roster.objectionTo(pattern);
    if (!objection.empty() && !roster.hasComputedNames()) refuse("`--trace-only`: ", objection);
    patterns_.push_back(foldCase(pattern));
  }
  if (!options_.timeline.empty()) timeline_.emplace(options);
}

bool Chronicle::isRecording() const {
  return el_shared.time <= options_.to && (timeline_ || (traces_ && el_shared.time >= options_.from));
}

void Chronicle::record(const Happening& happening) {
  if (traces_ && el_shared.time >= options_.from) trace_.write(happening);
  if (timeline_) timeline_->add(happening);
}

const Process* Chronicle::actor() const {
  // One process runs the `finally` parts of another that it ends.
  return timing.current->state == kUnwinding ? roster_.find(timing.current->self) : turn_;
}

std::string Chronicle::actorName() const {
  const Process* process = actor();
  return process != nullptr ? process->name : timing.isRunning ? "the timing routine" : "main";
}

Process& Chronicle::processOf(ElAt at, const ElNotice& notice) {
  if (Process* known = roster_.find(notice.self)) return *known;
  Process& process = roster_.enrol(at, notice);
  process.isTraced = patterns_.empty() || std::ranges::any_of(patterns_, [&](const std::string& pattern) {
                       return roster_.matches(process, pattern);
                     });
  hasMatched_ = hasMatched_ || process.isTraced;
  return process;
}

void Chronicle::noteScheduling(const ElNotice& notice, Process& process, const ElSite* site) {
  const bool isNow = notice.time == el_shared.time;
  const bool isSignal = std::exchange(process.awaitsSignal, false) && isNow;
  if (!process.hasStarted) process.site = process.home != nullptr ? process.home : site;
  if (!isRecorded(process)) return;
  const std::string by = " by " + actorName();
  if (isSignal) return record({Happening::Kind::Signal, process, site, {"is signalled", by}});
  if (notice.origin < 0 && !process.hasStarted)
    return record({Happening::Kind::Remark, process, site, {"is forked", by}});
  record({process.hasStarted && !isNow && &process != turn_ ? Happening::Kind::Wait : Happening::Kind::Remark,
          process,
          site,
          {"is scheduled", (isNow ? " now" : " for " + timeText(notice.time)) + by}});
}

void Chronicle::noteChange(ElAt at, const ElNotice& notice, NoticeChange change) {
  using Kind = Happening::Kind;
  Process* const process =
      change == NoticeChange::Scheduled ? &processOf(at, notice) : roster_.find(notice.self);
  // An event's notice goes as it starts.
  if (process == nullptr || (process == turn_ && change == NoticeChange::Ended)) return;
  if (change == NoticeChange::Woken && notice.state != kSleeping && notice.state != kJoining) return;
  writeOpening();
  const ElSite* site = modellersSite(at, lastSite_);
  const auto say = [&](Kind kind, const char* what, const std::string& more = "") {
    if (isRecorded(*process)) record({kind, *process, site, {what, " by " + actorName() + more}});
  };
  const bool waitsNoMore = change != NoticeChange::Scheduled && change != NoticeChange::Woken;
  if (waitsNoMore) process->awaitsSignal = false;
  switch (change) {
    case NoticeChange::Scheduled:
    case NoticeChange::Moved: return noteScheduling(notice, *process, site);
    case NoticeChange::Woken: return say(Kind::Signal, "is signalled");
    case NoticeChange::Interrupted:
      process->since = el_shared.time;
      return say(Kind::Wait, "is interrupted", ", with " + timeText(notice.time) + " left");
    case NoticeChange::Resumed:
      if (!isRecorded(*process)) return;
      return say(Kind::Wait, "is resumed", isPending(notice) ? ", until " + timeText(notice.time) : "");
    case NoticeChange::Cancelled:
      process->since = el_shared.time;
      say(Kind::Wait, "is cancelled");
      if (process->isPooled && !process->hasStarted) roster_.remove(notice.self);
      return;
    case NoticeChange::Ended:
      say(Kind::End, process->hasStarted ? "is ended" : "is destroyed");
      return roster_.remove(notice.self);
  }
}

Process& Chronicle::beginTurn(const ElNotice& notice) {
  Process& process = *(turn_ = &processOf(timing.startedAt, notice));
  siteOfMain_ = modellersSite(timing.startedAt, lastSite_);
  lastSite_ = process.site;
  process.awaitsSignal = false;
  retestedWait_ = notice.extras != nullptr ? notice.extras->began : 0;
  return process;
}

void Chronicle::giveControl() {
  opening_ = std::exchange(turn_->hasStarted, true) ? Opening::WakeUp : Opening::Start;
  if (opening_ == Opening::WakeUp && retestedWait_ == 0) writeOpening();
}

void Chronicle::writeOpening() {
  const Opening opening = std::exchange(opening_, Opening::None);
  if (opening == Opening::None || !isRecorded(*turn_)) return;
  if (opening == Opening::WakeUp)
    return record({Happening::Kind::WakeUp, *turn_, turn_->site, {"wakes up", ""}});
  record({Happening::Kind::Start,
          *turn_,
          lastSite_,
          {"starts", turn_->objectName.empty() ? "" : " on " + turn_->objectName}});
}

bool Chronicle::endTurn() {
  Process& process = *turn_;
  const ElNotice* notice = isLive(process.reference) ? slotAs<ElNotice>(process.reference) : nullptr;
  const bool sleepsOn = opening_ == Opening::WakeUp && notice != nullptr && notice->state == kSleeping &&
                        notice->extras->began == retestedWait_;
  const bool hasEnded =
      notice == nullptr || notice->top == nullptr || (process.isPooled && notice->state == kSuspended);
  if (!hasEnded) process.site = modellersSite(&notice->top->call, process.site);
  if (opening_ == Opening::Start && !hasEnded) lastSite_ = process.site;
  if (sleepsOn) opening_ = Opening::None;
  writeOpening();
  if (!sleepsOn) process.since = el_shared.time;
  if (isRecorded(process)) {
    if (hasEnded) {
      record({Happening::Kind::End, process, lastSite_, {"ends", ""}});
    } else if (sleepsOn) {
      const Activity waiting = activityOf(*notice);
      record({Happening::Kind::Remark, process, process.site, {"still " + waiting.name, waiting.detail}});
    } else {
      record({Happening::Kind::Wait, process, process.site, activityOf(*notice)});
    }
  }
  process.awaitsSignal = !hasEnded && notice->state == kBlocked;
  // A saved event can run again.
  process.hasStarted = !hasEnded;
  ended_ = hasEnded && (notice == nullptr || process.isPooled) ? process.reference : 0;
  return hasEnded;
}

void Chronicle::forgetEnded() {
  if (ended_ != 0) roster_.remove(std::exchange(ended_, 0));
  turn_ = nullptr;
  lastSite_ = siteOfMain_;
}

void Chronicle::noteStatement(const ElSite& site) {
  lastSite_ = &site;
  if (opening_ != Opening::None && !isTesting()) writeOpening();
}

void Chronicle::noteReturn(ElAt at) { lastSite_ = modellersSite(at->caller, lastSite_); }

void Chronicle::finish() {
  if (timeline_) timeline_->finish();
  for (const std::string& pattern : options_.only) {
    if (const std::string objection = roster_.objectionTo(pattern); !objection.empty()) {
      writeToStandardError("note: `--trace-only`: " + objection + '\n');
      return;
    }
  }
  if (!patterns_.empty() && !hasMatched_) writeToStandardError("note: no process matched `--trace-only`\n");
}

}  // namespace elapse::rt
