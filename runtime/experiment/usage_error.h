#pragma once

#include <stdexcept>

#include "runtime/text/message.h"

namespace elapse::rt {

// A mistake in how a model was started. It is found before any run begins.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <typename... Parts>
[[noreturn, gnu::cold]] void refuse(const Parts&... parts) {
  throw UsageError(joinParts(parts...));
}

}  // namespace elapse::rt
