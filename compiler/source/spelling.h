// A running model also matches names, for its parameters and external events, and must do it in the same way.
#pragma once

#include "runtime/text/spelling.h"

namespace elapse {

using rt::foldCase;
using rt::nearestName;

}  // namespace elapse
