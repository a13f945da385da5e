#pragma once

#include "compiler/check/node.h"

namespace elapse {

// The same relation with its sides exchanged.
Op mirrored(Op relation);

// Rewrites each comparison of a condition so that the clock stands alone on its side, where plain algebra
// allows: `time.v - Start >= 5` becomes `time.v >= 5 + Start`. Only then can a sleeper be woken at the exact
// time.
void isolateClock(Node& condition);

}  // namespace elapse
