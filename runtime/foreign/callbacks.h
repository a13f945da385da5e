// What a library's `connect` is given.
#pragma once

#include <cstddef>

#include "runtime/include/elapse.h"
#include "runtime/interface.h"

namespace elapse::rt {

extern const ElapseCallbacks kCallbacks;

// Memory that lasts until the foreign call in progress has given its values to the model.
void* allocateScratch(ElAt at, std::size_t bytes);
void forgetScratch() noexcept;

}  // namespace elapse::rt
