#include "runtime/inspect/trace.h"

#include <algorithm>

#include "runtime/text/utf8.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kTimeWidth = 12;
constexpr std::size_t kRoomForNumber = 4;
constexpr std::size_t kWidestName = 26;

}  // namespace

Trace::Trace(const ElInspection& inspection, const Roster& roster)
    : nameWidth_(std::min(roster.longestKind() + kRoomForNumber, kWidestName)) {
  for (std::int64_t index = 0; index < inspection.lineCount; ++index)
    placeWidth_ = std::max(placeWidth_, countCharacters(placeText(&inspection.lines[index]->site)));
}

void Trace::addColumn(const std::string& text, std::size_t width) {
  line_.append(text).append(width - std::min(width, countCharacters(text)) + 2, ' ');
}

void Trace::write(const Happening& happening) {
  line_.clear();
  addColumn(timeText(el_shared.time), kTimeWidth);
  addColumn(placeText(happening.site), placeWidth_);
  addColumn(happening.process.name, nameWidth_);
  writeToStandardError(line_.append(happening.what.name).append(happening.what.detail).append("\n"));
}

}  // namespace elapse::rt
