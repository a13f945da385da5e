#include "runtime/text/rounding.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "runtime/library/maths.h"

namespace elapse::rt {

double withoutRoundingError(double value, double scale) {
  constexpr double kTrustedDigits = 15;
  if (value == 0 || !std::isfinite(value)) return value;
  const double lost = std::floor(maths::log10(scale)) - std::floor(maths::log10(std::fabs(value)));
  if (lost >= kTrustedDigits) return 0;
  std::array<char, 32> digits{};
  std::snprintf(digits.data(), digits.size(), "%.*g", static_cast<int>(kTrustedDigits - std::max(lost, 0.0)),
                value);
  return std::strtod(digits.data(), nullptr);
}

}  // namespace elapse::rt
