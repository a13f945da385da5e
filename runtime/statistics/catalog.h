// Where a program keeps its statistics. The compiler writes this table, so an experiment can reset and read
// them all, and a plain run does nothing for it. Every field is one word.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "runtime/interface.h"

extern "C" {

// A collector of an attribute has an entry for each class that has objects with it.
struct ElCollector {
  const char* subjectName;
  std::int64_t classNumber;  // 0 for a global.
  std::intptr_t subject;     // The address of a global, or the offset of an attribute.
  std::intptr_t block;       // Likewise; but for an array, its number for `el_array_statistics`.
  std::int64_t elementBlockBytes;
  std::int64_t rank;
  std::int64_t valueBytes;
  std::int64_t isFractional;
  std::int64_t accumulates;
  std::int64_t isHistogram;
  std::int64_t isOnlyForDebugger;  // So it must not show in any result.
};

struct ElNamedStatistic {
  const char* name;
  std::int64_t collector;  // Its index.
  std::int64_t statistic;  // ElStatistic.
};

struct ElGlobalNumber {
  const char* name;
  const void* address;
  std::int64_t valueBytes;
  std::int64_t isFractional;
};

struct ElCatalog {
  const ElCollector* collectors;  // Ordered by class number.
  std::int64_t collectorCount;
  const ElNamedStatistic* defaultResults;  // Of globals; none if the model has a `report` of its own.
  std::int64_t defaultResultCount;
  std::int64_t callsForeignCode;  // Which may keep state that outlasts a run.
  // What a host can read by name. Only a shared library has any.
  const ElNamedStatistic* offeredStatistics;
  std::int64_t offeredStatisticCount;
  const ElGlobalNumber* offeredNumbers;
  std::int64_t offeredNumberCount;
};
}

namespace elapse::rt {

// One block of statistics, and the value that its subject has now.
struct Collected {
  void* block;
  double value;
};

// Empty unless the running program has given one.
const ElCatalog& currentCatalog();
void forgetStatistics() noexcept;

// Does what `reset` does, to every statistic of every global, live object and array element.
void resetAllStatistics(ElAt at);
// For a clock that is set back: the time that has been accumulated so far still counts.
void moveStatisticsInTime(ElAt at, double by);

// Visits a global collector's block, or the blocks of a small array with subscripts such as "(2,1)".
void visitGlobal(const ElCollector& collector,
                 const std::function<void(const std::string& subscripts, Collected)>& visit);

double valueOf(const ElGlobalNumber& number);

struct HistogramScale {
  double low, width;
};
// The array of a histogram's cells is all that `report` is given, so the scale is kept by that.
void noteHistogram(const ElHistogram& histogram);
std::optional<HistogramScale> scaleOf(ElRef cells);

}  // namespace elapse::rt
