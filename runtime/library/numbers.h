// The long and the cold paths of numbers_inline.cpp.
#pragma once

#include "runtime/interface.h"

namespace elapse::rt {

[[noreturn, gnu::cold]] void failNotAnInteger(ElAt at, double value);
[[noreturn, gnu::cold]] void failZeroDivisor(ElAt at, const char* function);

double raiseToPower(ElAt at, double base, double exponent);

}  // namespace elapse::rt
