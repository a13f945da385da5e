// The wall clock, for the Real_Time subsystem. It is one that changes to the date don't move.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>

extern "C" double el_wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// What a paced model has written must reach the outside before the model sleeps.
extern "C" void el_wall_flush() { std::fflush(nullptr); }

// It may return early, so that the caller can notice an interruption.
extern "C" void el_wall_sleep(double seconds) {
  constexpr double kLongestSleep = 0.25;
  const timespec length{.tv_sec = 0,
                        .tv_nsec = static_cast<long>(std::clamp(seconds, 0.0, kLongestSleep) * 1e9)};
  nanosleep(&length, nullptr);
}
