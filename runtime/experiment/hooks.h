// The routines that `at.warm.up.r`, `at.advance.r`, `at.end.r` and `el_at_release` have registered.
#pragma once

#include "runtime/interface.h"

namespace elapse::rt {

void runWarmUpHooks(ElAt at);

void addAdvanceHook(ElAt at, ElClosure* hook);
// Does nothing if they have run at this time already.
void runAdvanceHooks(ElAt at);

// Each runs once, in the order of registration. After one that stops, a further call goes on with the next.
void runEndHooks();
bool hasEndHooksToRun();

// Also calls the functions that release what native code holds for the run.
void endHooks() noexcept;

}  // namespace elapse::rt
