// The usher is a process that is given control when an instant is over, before the clock moves on. It can
// then work out what happens between events. Libraries reach these functions as foreign routines.
#pragma once

#include "runtime/interface.h"

namespace elapse::rt {

void resetUsher();
bool hasUsher();
// Whether the usher wants the clock to move though no notice is pending.
bool isUsherEager();
// Call before the timing routine runs up to `timing.horizon`, which this may bring forward to the present.
void beginUshering();
// Call when the timing routine has reached `timing.horizon`. Returns whether the usher has been scheduled;
// either way, `timing.horizon` is then what it was at the beginning.
bool summonUsher(ElAt at, bool clockWillMove);

}  // namespace elapse::rt

extern "C" {
// Makes the running process the usher, for one time. It should suspend next.
void el_usher_enlist();
void el_usher_set_eager(bool isEager);
// The next time at which anything else needs the clock; infinity for none.
double el_usher_limit();
// Shows another time to the code that the usher calls. It must put the clock back before it gives up control.
void el_usher_show_time(double time);
// Fails at the `wait until` of a process that the usher has woken, if there is one.
void el_usher_refuse_sleeper(const char* reason);
}
