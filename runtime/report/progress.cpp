#include "runtime/report/progress.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "runtime/report/outputs.h"

namespace elapse::rt {
namespace {

constexpr std::chrono::milliseconds kBetweenDrawings{100};
constexpr std::size_t kBarColumns = 24;
constexpr std::string_view kEraseLine = "\r\33[K";

std::string spellDuration(double exactSeconds) {
  constexpr std::int64_t kSixty = 60;
  const auto seconds = static_cast<std::int64_t>(std::ceil(exactSeconds));
  const std::int64_t minutes = seconds / kSixty;
  if (minutes == 0) return joinParts(seconds, " s");
  if (minutes < kSixty) return joinParts(minutes, " min ", seconds % kSixty, " s");
  return joinParts(minutes / kSixty, " h ", minutes % kSixty, " min");
}

// A line that wrapped could not be erased.
std::size_t usableColumns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col - 1U : SIZE_MAX;
}

}  // namespace

Progress::Progress(const char* noun, std::uint64_t total, std::uint64_t resumed)
    : noun_(noun), total_(total), resumed_(resumed), isWanted_(total > 0 && isatty(STDERR_FILENO) != 0) {}

void Progress::update(std::uint64_t done) {
  if (!isWanted_ || Clock::now() - drawn_ < kBetweenDrawings) return;
  drawn_ = Clock::now();
  const std::uint64_t total = std::max(total_, done);
  const std::size_t filled = done * kBarColumns / total;
  std::string line = joinParts("[", std::string(filled, '#'), std::string(kBarColumns - filled, '.'), "] ",
                               done, " of ", total, " ", noun_);
  if (done > resumed_) {
    const double pace =
        std::chrono::duration<double>(drawn_ - started_).count() / static_cast<double>(done - resumed_);
    line += joinParts(", ", spellDuration(pace * static_cast<double>(total - done)), " left");
  }
  showOnError(joinParts(kEraseLine, line.substr(0, usableColumns())));
  isShown_ = true;
}

void Progress::clear() {
  if (std::exchange(isShown_, false)) showOnError(kEraseLine);
}

}  // namespace elapse::rt
