#include "runtime/experiment/series_recorder.h"

void el_series(ElAt at, ElText* name, double value) {
  if (elapse::rt::recordsSeries || name == nullptr) elapse::rt::setLevelOfSeries(at, name, value);
}

bool el_records_series() { return elapse::rt::recordsSeries; }
