#include "runtime/inspect/timeline.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/report/json.h"
#include "runtime/report/outputs.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kTimelineBufferBytes = 1 << 16;
constexpr double kMicrosecondsInUnit = 1e6;
constexpr double kNanosecondsInMicrosecond = 1e3;
// Perfetto takes a track with the number of its group for a "main thread", and moves it to the top.
constexpr std::size_t kBeforeFirstTrack = 100;
// Perfetto counts nanoseconds in 64 bits.
constexpr double kLatestShown = 9e9;

std::string argument(const char* name, const std::string& value) {
  return joinParts("\"", name, "\":", json::text(value));
}

}  // namespace

Timeline::Timeline(const Options& options)
    : path_(options.inspection.timeline), from_(options.inspection.from), to_(options.inspection.to) {
  if (const Outputs outputs(options); outputs.timeline) file_ = outputs.timeline->openEmptied();
}

void Timeline::add(const Happening& happening) {
  using Kind = Happening::Kind;
  moveToPresent();
  const Process& process = happening.process;
  const std::string line = argument("line", placeText(happening.site));
  if (happening.kind == Kind::Start) {
    Life& life = lives_[process.serial];
    life.kind = process.kind;
    if (isOpen_) giveTrack(life);
    return beginSlice(
        life, {process.name,
               process.objectName.empty() ? line : line + ',' + argument("object", process.objectName)});
  }
  const auto found = lives_.find(process.serial);
  if (found == lives_.end() || happening.kind == Kind::Remark) return;
  Life& life = found->second;
  if (happening.kind == Kind::Signal) {
    life.signal = argument(
        "signal", joinParts(happening.what.name, happening.what.detail, " at ", placeText(happening.site)));
    return;
  }
  endSlicesAbove(life, happening.kind == Kind::End ? 0 : 1);
  if (happening.kind == Kind::Wait) beginSlice(life, {happening.what.name, line});
  if (happening.kind != Kind::End) return;
  if (life.group != nullptr) life.group->freeTracks.push(life.track);
  lives_.erase(found);
}

void Timeline::finish() {
  moveToPresent();
  for (auto& [serial, life] : lives_) endSlicesAbove(life, 0);
  buffer_ += "\n]\n";
  flush();
}

void Timeline::moveToPresent() {
  if (el_shared.time < from_) return;
  if (!std::exchange(isOpen_, true)) {
    shownTime_ = std::max(from_, 0.0);
    for (auto& [serial, life] : lives_) {
      giveTrack(life);
      for (const Slice& slice : life.slices) writeEvent(life, "B", slice.name, slice.arguments);
    }
  }
  const double time = std::min(el_shared.time, to_);
  setBack_ = std::max(setBack_, shownTime_ - time);
  shownTime_ = std::max(shownTime_, time + setBack_);
}

void Timeline::giveTrack(Life& life) {
  const auto [entry, isNew] = groups_.try_emplace(life.kind);
  Group& group = *(life.group = &entry->second);
  if (isNew) group.number = groups_.size();
  if (!group.freeTracks.empty()) {
    life.track = group.freeTracks.top();
    group.freeTracks.pop();
    return;
  }
  life.track = kBeforeFirstTrack + ++group.trackCount;
  if (isNew) writeEvent(life, "M", "process_name", argument("name", life.kind));
  writeEvent(life, "M", "thread_name", argument("name", life.kind));
}

void Timeline::beginSlice(Life& life, Slice slice) {
  if (isOpen_) writeEvent(life, "B", slice.name, slice.arguments);
  life.slices.push_back(std::move(slice));
}

void Timeline::endSlicesAbove(Life& life, std::size_t kept) {
  for (; life.slices.size() > kept; life.slices.pop_back()) {
    const std::string signal = std::exchange(life.signal, {});
    if (isOpen_) writeEvent(life, "E", life.slices.back().name, signal);
  }
}

void Timeline::writeEvent(const Life& life, const char* phase, const std::string& name,
                          const std::string& arguments) {
  const double microseconds = std::min(shownTime_, kLatestShown) * kMicrosecondsInUnit;
  const double rounded = std::round(microseconds * kNanosecondsInMicrosecond) / kNanosecondsInMicrosecond;
  buffer_ += joinParts(std::exchange(separator_, ",\n"), R"({"ph":")", phase, R"(","pid":)",
                       life.group->number, R"(,"tid":)", life.track, R"(,"ts":)", rounded, R"(,"name":)",
                       json::text(name), R"(,"args":{)", arguments, "}}");
  if (buffer_.size() >= kTimelineBufferBytes) flush();
}

void Timeline::flush() {
  if (!file_.isOpen() || writeFully(file_.number(), std::exchange(buffer_, {}))) return;
  // One error is enough.
  const Descriptor failed = std::move(file_);
  throwSystemError(joinParts("write \"", path_, "\""));
}

}  // namespace elapse::rt
