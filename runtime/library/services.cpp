#include "runtime/run/services.h"

#include "runtime/experiment/results.h"
#include "runtime/io/external_events.h"
#include "runtime/io/print.h"
#include "runtime/io/units.h"
#include "runtime/library/calendar.h"
#include "runtime/random/streams.h"

namespace elapse::rt {

void beginServices() {
  beginUnits();
  beginStreams();
  beginExternalEvents();
  beginResults();
  resetCalendar();
}

void flushServices() noexcept { flushUnits(); }

void finishServices() { finishUnits(); }

void endServices() noexcept {
  endUnits();
  endStreams();
  endResults();
  resetPrint();
}

}  // namespace elapse::rt
