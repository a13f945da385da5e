// Records the series of a run: the levels that `series.r` names, and the subjects of global statistics. Those
// already keep running totals, so it is enough to read them at the end of each interval.
#pragma once

#include <vector>

#include "runtime/experiment/series.h"
#include "runtime/interface.h"

namespace elapse::rt {

extern constinit bool recordsSeries;
// The general case of `el_series`.
void setLevelOfSeries(ElAt at, ElText* name, double value);

// Does nothing, as do the others, unless the run's settings ask for series.
void beginSeries();
void endSeries() noexcept;

// Infinity if nothing is recorded.
double endOfSeriesInterval();
// The clock is about to move to `time`, and nothing changes on the way.
void advanceSeries(double time);
// The statistics have been reset since the last call of `advanceSeries`, and nothing else has happened.
void rebaseSeries();

std::vector<Series> finishSeries();

}  // namespace elapse::rt
