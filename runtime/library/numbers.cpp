#include "runtime/library/numbers.h"

#include <cmath>

#include "runtime/library/maths.h"
#include "runtime/text/message.h"

namespace elapse::rt {

void failNotAnInteger(ElAt at, double value) {
  if (std::isnan(value)) fail(at, "a value that is not a number can't become an integer");
  failWith(at, "integer overflow: ", value, " does not fit in an integer");
}

void failZeroDivisor(ElAt at, const char* function) { failWith(at, "division by zero in `", function, "`"); }

double raiseToPower(ElAt at, double base, double exponent) {
  const double result = maths::pow(base, exponent);
  if (std::isfinite(result) || !std::isfinite(base) || !std::isfinite(exponent)) return result;
  if (base == 0) failWith(at, "division by zero: 0 is raised to the power ", exponent);
  if (std::isnan(result))
    failWith(at, "the negative number ", base, " can't be raised to the fractional power ", exponent);
  failWith(at, "overflow: ", base, " to the power ", exponent, " is too large for a double");
}

}  // namespace elapse::rt
