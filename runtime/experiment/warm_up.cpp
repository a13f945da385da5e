#include "runtime/experiment/warm_up.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/statistics/observe.h"
#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kBatch = 5;
constexpr std::size_t kFewestObservations = 10 * kBatch;
constexpr double kRoundingError = 1e-12;

// Where the shortest of the runs ends.
double commonLength(const std::vector<std::vector<Series>>& pilots) {
  double shortest = INFINITY;
  for (const std::vector<Series>& run : pilots) {
    double length = 0;
    for (const Series& series : run)
      length = std::max(length, series.width * static_cast<double>(series.intervals.size()));
    if (!run.empty()) shortest = std::min(shortest, length);
  }
  return shortest;
}

}  // namespace

std::optional<std::size_t> mser5(std::span<const double> observations) {
  const std::size_t batches = observations.size() / kBatch;
  // The last few batches can agree by chance, so no cut is tried among them.
  const std::size_t lastCut = batches * 3 / 4;
  ElMoments rest{};
  std::size_t best = lastCut;
  double least = INFINITY;
  for (std::size_t cut = batches; cut-- > 0;) {
    const auto batch = observations.subspan(cut * kBatch, kBatch);
    const auto kept = static_cast<double>(batches - cut);
    addToMoments(rest, std::accumulate(batch.begin(), batch.end(), 0.0) / kBatch, 1, kept, kept == 1);
    const bool isConstant = rest.spread <= rest.squares * kRoundingError * kRoundingError;
    const double error = isConstant ? 0 : rest.spread / (kept * kept);
    if (cut > lastCut || !(error <= least)) continue;
    least = error;
    best = cut;
  }
  return best <= batches / 2 ? std::optional(best * kBatch) : std::nullopt;
}

void WarmUpChoice::consider(const std::vector<std::vector<Series>>& pilots) {
  std::vector<Series> pooled;
  for (const std::vector<Series>& run : pilots) pool(pooled, run);
  const double length = commonLength(pilots);
  for (const Series& series : pooled) {
    hasSeries_ = true;
    std::vector<double> means;
    std::vector<double> starts;
    for (std::size_t index = 0; index < series.intervals.size(); ++index) {
      const auto [sum, weight] = series.intervals[index];
      const double start = series.width * static_cast<double>(index);
      if (weight <= 0 || start >= length) continue;
      means.push_back(sum / weight);
      starts.push_back(start);
    }
    if (means.size() < kFewestObservations) continue;
    const std::optional<std::size_t> cut = mser5(means);
    if (!cut) {
      if (unsettled_.empty()) unsettled_ = series.name;
    } else if (const double time = *cut == 0 ? 0 : starts[*cut]; time > longest_) {
      longest_ = time;
      slowest_ = series.name;
    }
  }
}

std::optional<double> WarmUpChoice::time() const {
  return unsettled_.empty() && longest_ > 0 ? longest_ : std::nullopt;
}

std::string WarmUpChoice::explanation() const {
  if (!hasSeries_) {
    return "No warm-up is applied: the pilot runs gave nothing to judge by. `--warm-up auto` needs a global "
           "or "
           "class statistic, or a level named by `series.r`.";
  }
  if (!unsettled_.empty() || !longest_) {
    return joinParts("The run is too short to tell the warm-up: ",
                     unsettled_.empty() ? "it has too few observations"
                                        : "`" + unsettled_ + "` has not settled by half way",
                     ". No warm-up is applied.");
  }
  if (*longest_ == 0) return "MSER-5 chose a warm-up of 0: every series starts settled.";
  return joinParts("MSER-5 chose a warm-up of ", *longest_, ", the time that `", slowest_,
                   "` takes to settle.");
}

}  // namespace elapse::rt
