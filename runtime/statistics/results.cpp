#include <algorithm>
#include <cmath>

#include "runtime/statistics/observe.h"

using namespace elapse::rt;

namespace {

void addExtreme(ElAccumulator& accumulator, double value) {
  widen(accumulator.least, accumulator.most, value, !accumulator.hasExtremes, kElKeepsExtremes);
  accumulator.hasExtremes = true;
}

// `weight` is the number of observations of a tally, or the time that an accumulator has covered.
template <typename Collector>
double resultOf(const Collector& collector, double sum, double weight, std::int64_t statistic) {
  const auto averaged = [weight](double total) { return weight > 0 ? total / weight : 0; };
  const double variance = averaged(std::max(collector.moments.spread, 0.0));
  switch (static_cast<ElStatistic>(statistic)) {
    case kElNumber: return static_cast<double>(collector.count);
    case kElSum: return sum;
    case kElMean: return averaged(sum);
    case kElSumOfSquares: return collector.moments.squares;
    case kElMeanSquare: return averaged(collector.moments.squares);
    case kElVariance: return variance;
    case kElStdDev: return std::sqrt(variance);
    case kElMaximum: return collector.most;
    case kElMinimum: return collector.least;
  }
  return 0;
}

}  // namespace

void elapse::rt::holdUntilNow(ElAccumulator& accumulator, double held, std::int64_t keeps) {
  double elapsed = el_shared.time - accumulator.last;
  if (elapsed < 0) {
    // The model has set the clock back. The time observed so far keeps its length.
    accumulator.start += elapsed;
    elapsed = 0;
  }
  if ((keeps & kElKeepsExtremes) != 0 && (elapsed > 0 || accumulator.isAssigned))
    addExtreme(accumulator, held);
  addArea(accumulator, held, elapsed, keeps);
}

void elapse::rt::accumulateWithCare(ElAccumulator& accumulator, double held, double value,
                                    std::int64_t keeps) {
  holdUntilNow(accumulator, held, keeps);
  ++accumulator.count;
  if ((keeps & kElKeepsExtremes) != 0) {
    addExtreme(accumulator, value);
    accumulator.isAssigned = true;
  }
}

double el_tally_result(ElTally* tally, std::int64_t statistic) {
  return resultOf(*tally, tally->sum, static_cast<double>(tally->count), statistic);
}

void el_accumulate_start(ElAccumulator* accumulator, double time) {
  ElAccumulator fresh{};
  fresh.start = fresh.last = time;
  fresh.isAssigned = accumulator->isAssigned;
  *accumulator = fresh;
}

double el_accumulate_result(ElAccumulator* accumulator, double held, std::int64_t statistic) {
  // Working on a copy keeps later results the same whether or not this one was read.
  ElAccumulator closed = *accumulator;
  holdUntilNow(closed, held, kElKeepsSpread | kElKeepsExtremes);
  return resultOf(closed, closed.area, closed.last - closed.start, statistic);
}
