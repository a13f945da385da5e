// Checks on the arguments of library functions, light enough to be inlined into a model.
#pragma once

#include <cstdint>

#include "runtime/interface.h"

namespace elapse::rt {

// "`function` needs <need>, but was given <value>".
[[noreturn, gnu::cold]] void failArgument(ElAt at, const char* function, const char* need, double value);
[[noreturn, gnu::cold]] void failArgument(ElAt at, const char* function, const char* need,
                                          std::int64_t value);
[[noreturn, gnu::cold]] void failArgument(ElAt at, const char* function, const char* need, double first,
                                          double second);
[[noreturn, gnu::cold]] void failArgument(ElAt at, const char* function, const char* need, std::int64_t first,
                                          std::int64_t second);

template <typename... Values>
inline void require(ElAt at, bool holds, const char* function, const char* need, Values... values) {
  if (!holds) [[unlikely]]
    failArgument(at, function, need, values...);
}

// All three are false for infinities and for NaN.
inline bool isFinite(double value) { return __builtin_isfinite(value); }
inline bool isPositive(double value) { return value > 0 && isFinite(value); }
// With `isFinite` this becomes a long test on the bits, and it guards every exponential draw.
inline bool isNotNegative(double value) { return value >= 0 && value <= __DBL_MAX__; }

}  // namespace elapse::rt
