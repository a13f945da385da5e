#include "runtime/run/services.h"

#include "runtime/experiment/hooks.h"
#include "runtime/experiment/milestones.h"
#include "runtime/experiment/results.h"
#include "runtime/experiment/series_recorder.h"
#include "runtime/foreign/libraries.h"
#include "runtime/io/external_events.h"
#include "runtime/io/paths.h"
#include "runtime/io/print.h"
#include "runtime/io/table_handles.h"
#include "runtime/io/units.h"
#include "runtime/library/calendar.h"
#include "runtime/random/streams.h"
#include "runtime/statistics/catalog.h"

namespace elapse::rt {

void beginServices() {
  beginUnits();
  beginStreams();
  beginExternalEvents();
  beginResults();
  beginMilestones();
  beginSeries();
  resetCalendar();
}

void flushServices() noexcept { flushUnits(); }

void finishServices() {
  finishUnits();
  disconnectLibraries();
}

void endServices() noexcept {
  endLibraries();
  endUnits();
  endStreams();
  endResults();
  endHooks();
  endSeries();
  endTables();
  forgetPaths();
  forgetStatistics();
  resetPrint();
}

}  // namespace elapse::rt
