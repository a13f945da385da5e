// Events and processes that data files trigger. A record is a name, a time, data for the routine, and
// `mark.v`.
#pragma once

namespace elapse::rt {

// Forgets the units of an earlier run, and joins the timing routine if the program has external events.
void beginExternalEvents();

}  // namespace elapse::rt
