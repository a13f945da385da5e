// A bar with the time left, on standard error if that is a terminal.
#pragma once

#include <chrono>
#include <cstdint>

namespace elapse::rt {

class Progress {
 public:
  // Nothing is shown for a total of 0. `resumed` runs were done before, and say nothing about the pace.
  Progress(const char* noun, std::uint64_t total, std::uint64_t resumed);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  void expect(std::uint64_t total) { total_ = total; }
  void update(std::uint64_t done);
  // Makes way for other output. The next update draws the bar again.
  void clear();

 private:
  using Clock = std::chrono::steady_clock;

  const char* noun_;
  std::uint64_t total_;
  std::uint64_t resumed_;
  bool isWanted_;
  bool isShown_ = false;
  Clock::time_point started_ = Clock::now();
  Clock::time_point drawn_ = started_;
};

}  // namespace elapse::rt
