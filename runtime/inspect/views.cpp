#include "runtime/inspect/views.h"

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>

#include "runtime/inspect/wording.h"
#include "runtime/text/columns.h"
#include "runtime/text/message.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kCallsAtEachEnd = 10;
constexpr std::size_t kLineNumberWidth = 5;

const ElNotice& noticeOf(const Process* process) { return *slotAs<ElNotice>(process->reference); }

std::string nameWithObject(const Process& process) {
  return process.objectName.empty() ? process.name : process.name + " on " + process.objectName;
}

bool isDueFirst(const Process* one, const Process* other) {
  const ElNotice& first = noticeOf(one);
  const ElNotice& second = noticeOf(other);
  if (first.time != second.time) return first.time < second.time;
  // The keys of `break ties` are the model's code, which may be where it stopped or failed.
  const bool mayCompare =
      classOfNotice(first).breakTies == nullptr || !(timing.isComparing || timing.hasFailed);
  return mayCompare ? runsBefore(first, second) : first.order < second.order;
}

std::string whatIsDue(const Process& process) {
  const ElNotice& notice = noticeOf(&process);
  const bool tests = notice.extras != nullptr && notice.extras->began != 0;
  const char* what = !process.hasStarted || notice.top == nullptr ? "starts"
                     : tests                                      ? "tests its condition"
                                                                  : "wakes up";
  return notice.priority != 0 ? joinParts(what, ", with priority ", timeText(notice.priority)) : what;
}

bool waitsForOthers(const Process* process) {
  switch (noticeOf(process).state) {
    case kSuspended:
    case kBlocked:
    case kSleeping:
    case kJoining:
    case kInterrupted:
    case kInterruptedAtWork: return true;
    case kIdle: return noticeOf(process).top != nullptr && process->hasStarted;
    default: return false;
  }
}

std::string tableOf(const std::vector<TextRow>& rows, std::size_t count, const char* command) {
  const std::size_t left = count - (rows.size() - 1);
  return alignColumns(rows, rows.front().size()) +
         (left > 0 ? joinParts("  and ", left, " more, which `", command, " all` shows\n") : "");
}

}  // namespace

std::vector<ElAt> modellersCalls(ElAt at) {
  std::vector<ElAt> calls;
  for (ElAt call = modellersCall(at); call != nullptr; call = modellersCall(call->caller))
    calls.push_back(call);
  return calls;
}

std::string callText(const ElSite& site) { return joinParts(site.routine, " at ", placeText(&site)); }

std::string callLines(const std::vector<ElAt>& calls, std::size_t chosen) {
  std::string text;
  std::size_t omitted = 0;
  for (std::size_t index = 0; index < calls.size(); ++index) {
    if (index >= kCallsAtEachEnd && index + kCallsAtEachEnd < calls.size() && index != chosen) {
      ++omitted;
      continue;
    }
    if (omitted > 0) text += joinParts("  ... ", std::exchange(omitted, 0), " more calls ...\n");
    text += joinParts(index == chosen ? "> " : "  ", index == 0 ? "in " : "called from ",
                      callText(*calls[index]->site), "\n");
  }
  return text;
}

std::string sourceLines(const Symbols& symbols, const ElSite& site, int around) {
  const std::vector<std::string_view>& lines = symbols.linesOf(site.file);
  std::string text;
  for (int line = std::max(site.line - around, 1); line <= site.line + around && line <= std::ssize(lines);
       ++line) {
    std::string number = std::to_string(line);
    number.insert(0, kLineNumberWidth - std::min(kLineNumberWidth, number.size()), ' ');
    if (around > 0 && line == site.line) number.front() = '>';
    text += joinParts(number, "  ", lines[static_cast<std::size_t>(line - 1)], "\n");
  }
  return text;
}

std::string eventLines(Processes processes, const Process* next, std::size_t most) {
  const bool showsNext = std::ranges::count(processes, next) > 0;
  std::erase_if(processes, [](const Process* process) { return noticeOf(process).place == kNowhere; });
  // A heap stays in bounds whatever the model's keys answer.
  std::ranges::partial_sort(processes,
                            processes.begin() + static_cast<std::ptrdiff_t>(std::min(most, processes.size())),
                            isDueFirst);
  if (showsNext) processes.insert(processes.begin(), next);
  if (processes.empty()) return "Nothing is scheduled.\n";
  std::vector<TextRow> rows{{"time", "process", "then it", "line"}};
  for (const Process* process : std::span(processes).first(std::min(most, processes.size()))) {
    rows.push_back({timeText(noticeOf(process).time), nameWithObject(*process), whatIsDue(*process),
                    placeText(process->site)});
  }
  return tableOf(rows, processes.size(), "events");
}

std::string waitingLines(Processes processes, std::size_t most) {
  std::erase_if(processes, std::not_fn(waitsForOthers));
  std::ranges::sort(processes, {}, [](const Process* process) {
    return std::tuple(process->since, noticeOf(process).order, process->serial);
  });
  if (processes.empty()) return "No process waits for anything but the clock.\n";
  std::vector<TextRow> rows{{"since", "process", "line", ""}};
  for (const Process* process : std::span(processes).first(std::min(most, processes.size()))) {
    const Activity activity = activityOf(noticeOf(process));
    rows.push_back({timeText(process->since), nameWithObject(*process), placeText(process->site),
                    activity.name + activity.detail});
  }
  return tableOf(rows, processes.size(), "waiting");
}

}  // namespace elapse::rt
