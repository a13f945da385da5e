// The large stack on which models run.
#pragma once

#include <cstdint>
#include <functional>

namespace elapse::rt {

// Calls `code` on the model's stack, and passes on what it throws. Calls may nest.
void onModelStack(const std::function<void()>& code);

// Generated code must not go below this address. The runtime and foreign routines have a margin beyond it.
std::uintptr_t modelStackLimit();

// Gives back the pages that a deep recursion touched.
void trimModelStack() noexcept;

}  // namespace elapse::rt
