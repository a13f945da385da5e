#include "runtime/experiment/series.h"

#include <algorithm>

namespace elapse::rt {

void Series::widenTo(double wanted) {
  while (width < wanted && intervals.size() > 1) {
    std::vector<Interval> joined((intervals.size() + 1) / 2);
    for (std::size_t index = 0; index < intervals.size(); ++index) {
      joined[index / 2].sum += intervals[index].sum;
      joined[index / 2].weight += intervals[index].weight;
    }
    intervals = std::move(joined);
    width *= 2;
  }
  width = std::max(width, wanted);
}

void Series::add(Series other) {
  widenTo(other.width);
  other.widenTo(width);
  intervals.resize(std::max(intervals.size(), other.intervals.size()));
  for (std::size_t index = 0; index < other.intervals.size(); ++index) {
    intervals[index].sum += other.intervals[index].sum;
    intervals[index].weight += other.intervals[index].weight;
  }
}

void pool(std::vector<Series>& pooled, const std::vector<Series>& ofOneRun) {
  for (const Series& series : ofOneRun) {
    const auto same = std::ranges::find(pooled, series.name, &Series::name);
    if (same == pooled.end()) {
      pooled.push_back(series);
    } else {
      same->add(series);
    }
  }
}

}  // namespace elapse::rt
