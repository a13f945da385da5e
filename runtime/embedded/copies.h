// A model's data and the runtime's are global, which is what makes them quick. So each further instance that
// is open at one time gets a private copy of the whole library.
#pragma once

#include "runtime/embedded/instance.h"

namespace elapse::rt {

// Takes an instance that has been closed if there is one. Throws std::runtime_error.
ElapseModel* openInstance();

}  // namespace elapse::rt
