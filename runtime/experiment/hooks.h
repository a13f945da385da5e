// The routines that `at.warm.up.r` and `at.end.r` have registered.
#pragma once

#include "runtime/interface.h"

namespace elapse::rt {

void runWarmUpHooks(ElAt at);

// Each runs once, in the order of registration. After one that stops, a further call goes on with the next.
void runEndHooks();
bool hasEndHooksToRun();

void endHooks() noexcept;

}  // namespace elapse::rt
