// The updates that collecting and reading statistics share.
#pragma once

#include "runtime/interface.h"

namespace elapse::rt {

// Summing squares loses the spread once the mean is large, as clock readings are. This is West's weighted
// form of Welford's update, on values moved to the first of them. `total` includes `weight`.
inline void addToMoments(ElMoments& moments, double value, double weight, double total, bool isFirst) {
  if (isFirst) moments.origin = value;
  const double moved = value - moments.origin;
  const double offset = moved - moments.mean;
  moments.mean += offset * (weight / total);
  moments.spread += weight * offset * (moved - moments.mean);
  moments.squares += weight * value * value;
}

inline void widen(double& least, double& most, double value, bool isFirst, std::int64_t keeps) {
  if ((keeps & kElKeepsLeast) != 0) least = isFirst || value < least ? value : least;
  if ((keeps & kElKeepsMost) != 0) most = isFirst || value > most ? value : most;
}

inline void addArea(ElAccumulator& accumulator, double held, double elapsed, std::int64_t keeps) {
  const double now = el_shared.time;
  accumulator.area += held * elapsed;
  if ((keeps & kElKeepsSpread) != 0 && elapsed > 0) {
    addToMoments(accumulator.moments, held, elapsed, now - accumulator.start,
                 accumulator.last == accumulator.start);
  }
  accumulator.last = now;
}

// Accounts for the value that has held since the last update.
void holdUntilNow(ElAccumulator& accumulator, double held, std::int64_t keeps);
// The general case of `el_accumulate`.
[[gnu::cold]] void accumulateWithCare(ElAccumulator& accumulator, double held, double value,
                                      std::int64_t keeps);

}  // namespace elapse::rt
