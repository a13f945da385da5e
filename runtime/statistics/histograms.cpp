#include <algorithm>
#include <cmath>
#include <cstring>

#include "runtime/memory/objects.h"
#include "runtime/run/ending.h"
#include "runtime/run/failure.h"
#include "runtime/statistics/catalog.h"
#include "runtime/text/numerals.h"

using namespace elapse::rt;

namespace {

constexpr double kMostCells = 1e9;

// In binary, 0.3 / 0.1 falls just short of 3. A value this close to a boundary counts as on it.
constexpr double kBoundaryTolerance = 1e-9;

double wholeWidths(double distance, double width) {
  return std::floor(distance / width + kBoundaryTolerance);
}

template <typename Cell>
Cell& cellFor(ElAt at, const ElHistogram& histogram, double value) {
  if (!isLive(histogram.cells)) fail(at, "the histogram of this variable has been released");
  if (std::isnan(value)) fail(at, "a histogram has no cell for a value that is not a number");
  const ElArray& cells = *slotAs<ElArray>(histogram.cells);
  const double offset = wholeWidths(value - histogram.low, histogram.width);
  const auto last = static_cast<double>(cells.count - 1);
  return static_cast<Cell*>(cells.data)[static_cast<std::int64_t>(std::clamp(offset, 0.0, last))];
}

}  // namespace

void el_histogram_make(ElAt at, ElHistogram* histogram, double low, double high, double width,
                       std::int64_t shape, const char* subject) {
  if (histogram->cells != 0) return;
  const auto refuse = [&](const char* reason) {
    fail(at, "the histogram " + quoted(subject) + " cannot run from " + shortestNumeral(low) + " to " +
                 shortestNumeral(high) + " by " + shortestNumeral(width) + ": " + reason);
  };
  if (!std::isfinite(low) || !std::isfinite(high) || !std::isfinite(width))
    refuse("all three must be finite");
  if (width <= 0) refuse("the width of a cell must be above 0");
  if (high < low) refuse("the upper bound is below the lower");
  const double count = wholeWidths(high - low, width) + 1;
  if (count > kMostCells) refuse("that makes too many cells");
  histogram->cells =
      el_array_new(at, 1, static_cast<std::int64_t>(count), sizeof(double), kElPlainElements, shape, subject);
  histogram->low = low;
  histogram->width = width;
  noteHistogram(*histogram);
}

void el_histogram_count(ElAt at, ElHistogram* histogram, double value) {
  ++cellFor<std::uint64_t>(at, *histogram, value);
}

void el_histogram_hold(ElAt at, ElHistogram* histogram, double held) {
  const double elapsed = el_shared.time - histogram->last;
  if (elapsed > 0) cellFor<double>(at, *histogram, held) += elapsed;
  histogram->last = el_shared.time;
}

void el_histogram_reset(ElHistogram* histogram) {
  histogram->last = el_shared.time;
  if (!isLive(histogram->cells)) return;
  const ElArray& cells = *slotAs<ElArray>(histogram->cells);
  std::memset(cells.data, 0, static_cast<std::size_t>(cells.count) * cells.elementBytes);
}
