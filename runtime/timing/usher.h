// The usher is a process that is given control when an instant is over, before the clock moves on. It can
// then work out what happens between events. Libraries reach these functions as foreign routines.
#pragma once

#include "runtime/interface.h"

namespace elapse::rt {

void resetUsher();
bool hasUsher();
// Whether the usher may want the clock to move though no notice is pending.
bool isUsherEager();
// Call before the timing routine runs up to `timing.horizon`, which this may bring forward to the present.
void beginUshering();
// Undoes any other such change of the horizon.
void restoreHorizon();
// Call when the timing routine has reached `timing.horizon`. Returns whether the usher has been scheduled;
// either way, `timing.horizon` is then what it was at the beginning.
bool summonUsher(ElAt at, bool waitsOutHorizon);

}  // namespace elapse::rt

extern "C" {
// Makes the running process the usher, for one time. It should suspend next.
void el_usher_enlist();
// Whether the clock has reason to move, apart from the usher.
bool el_usher_is_awaited();
// After enlisting, says that it has no such reason of its own. It is left alone until there is one.
void el_usher_rest();
// The next time at which anything else needs the clock; infinity for none.
double el_usher_limit();
// Shows another time to the code that the usher calls. It must put the clock back before it gives up control.
void el_usher_show_time(double time);
// Notes how the conditions stand of all the sleepers that the usher has woken, for `crossed.f`. Gives their
// number.
std::int64_t el_usher_mark_sleepers();
// Fails at the `wait until` of the first of them, if there is one.
void el_usher_refuse_sleeper(const char* reason);
}
