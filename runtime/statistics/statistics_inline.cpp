#include "runtime/statistics/observe.h"

using namespace elapse::rt;

void el_tally(ElTally* tally, double value, std::int64_t keeps) {
  const bool isFirst = tally->count++ == 0;
  tally->sum += value;
  if ((keeps & kElKeepsSpread) != 0) {
    addToMoments(tally->moments, value, 1, static_cast<double>(tally->count), isFirst);
  }
  widen(tally->least, tally->most, value, isFirst, keeps);
}

void el_accumulate(ElAccumulator* accumulator, double held, double value, std::int64_t keeps) {
  const double elapsed = el_shared.time - accumulator->last;
  const bool keepsExtremes = (keeps & kElKeepsExtremes) != 0;
  if (elapsed < 0 || (keepsExtremes && !accumulator->hasExtremes)) [[unlikely]] {
    return accumulateWithCare(*accumulator, held, value, keeps);
  }
  addArea(*accumulator, held, elapsed, keeps);
  ++accumulator->count;
  // The value held was taken in when it was assigned.
  widen(accumulator->least, accumulator->most, value, false, keeps);
}
