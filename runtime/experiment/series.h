// How a value went over time, in bounded memory: its mean in each of a few hundred equal intervals.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace elapse::rt {

struct Series {
  // The weight is a time for a level, and a number of observations for a tally.
  struct Interval {
    double sum = 0;
    double weight = 0;
  };

  static constexpr std::size_t kMostIntervals = 512;

  // Joins neighbouring intervals until they are that wide.
  void widenTo(double wanted);
  // Pools the same series of another run.
  void add(Series other);

  std::string name;
  bool isLevel = false;
  double width = 0;                 // A power of two, so that the intervals of any two runs nest.
  std::vector<Interval> intervals;  // From time 0.
};

// Adds each series to the one of its name, or after the others.
void pool(std::vector<Series>& pooled, const std::vector<Series>& ofOneRun);

}  // namespace elapse::rt
