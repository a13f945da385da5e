#include "runtime/inspect/wording.h"

#include <unistd.h>

#include <array>
#include <charconv>
#include <cstdio>

#include "runtime/text/message.h"
#include "runtime/timing/timing.h"
#include "runtime/workers/descriptor.h"

namespace elapse::rt {
namespace {

std::string awaited(const ElNotice& notice) {
  const std::string description = printable(descriptionOfWait(notice));
  if (description.empty())
    return notice.state == kBlocked ? "waits to be woken" : "waits until a condition holds";
  const bool isCondition = notice.state != kBlocked && description.starts_with('`');
  return (isCondition ? "waits until " : "waits for ") + description;
}

}  // namespace

ElAt modellersCall(ElAt at) {
  while (at != nullptr &&
         (at->site == nullptr || at->site->isHidden != 0 || inspected(*at->site).scope == nullptr))
    at = at->caller;
  return at;
}

const ElSite* modellersSite(ElAt at, const ElSite* otherwise) {
  const ElAt call = modellersCall(at);
  return call != nullptr ? call->site : otherwise;
}

std::string placeText(const ElSite* site) {
  return site != nullptr ? joinParts(site->file, ":", site->line) : "-";
}

std::string timeText(double time) {
  constexpr int kDigits = 10;
  std::array<char, 32> digits;
  return {digits.data(),
          std::to_chars(digits.begin(), digits.end(), time, std::chars_format::general, kDigits).ptr};
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char byte : text) {
    const bool isControl = static_cast<unsigned char>(byte) < ' ';
    if (isControl) shown += '^';
    shown += isControl ? static_cast<char>(byte + '@') : byte;
  }
  return shown;
}

Activity activityOf(const ElNotice& notice) {
  const auto withTime = [&notice](const char* before, const char* after = "") {
    return before + timeText(notice.time) + after;
  };
  switch (notice.state) {
    case kIdle: return {"is not scheduled", ""};
    case kScheduled:
      return notice.top != nullptr ? Activity{"waits", withTime(" until ")}
                                   : Activity{"is scheduled", withTime(" for ")};
    case kWorking: return {"works", withTime(" until ")};
    case kSuspended: return {"is suspended", ""};
    case kBlocked: return {awaited(notice), ""};
    case kSleeping:
      return {awaited(notice), notice.place != kNowhere ? withTime(", and tests again at ") : ""};
    case kJoining:
      return {"waits for its forks", joinParts(", of which ", notice.extras->forks,
                                               notice.extras->forks == 1 ? " is left" : " are left")};
    case kWoken:
      return {notice.extras->began != 0 ? awaited(notice) : "waits for its forks",
              ", and has been signalled"};
    case kInterrupted:
    case kInterruptedAtWork: return {"is interrupted", withTime(" with ", " left")};
    case kStarting: return {"is about to run", ""};
    case kRunning: return {"is running", ""};
    case kAborting:
    case kUnwinding:
    case kEnded: break;
  }
  return {"is being ended", ""};
}

void writeToStandardError(std::string_view text) {
  std::fflush(stdout);
  if (!writeFully(STDERR_FILENO, text)) throwSystemError("write to standard error");
}

}  // namespace elapse::rt
