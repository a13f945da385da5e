#include <cmath>
#include <limits>

#include "runtime/library/maths.h"
#include "runtime/library/numbers.h"
#include "runtime/text/arguments.h"

using namespace elapse::rt;

namespace {

constexpr std::int64_t kLeastInteger = std::numeric_limits<std::int64_t>::min();
constexpr std::int64_t kIntegerBits = 64;

}  // namespace

std::int64_t el_abs_integer(ElAt at, std::int64_t value) {
  require(at, value != kLeastInteger, "abs.f", "an integer whose size does not overflow", value);
  return value < 0 ? -value : value;
}

double el_abs(double value) { return std::fabs(value); }

std::int64_t el_min_integer(std::int64_t left, std::int64_t right) { return right < left ? right : left; }
double el_min(double left, double right) { return right < left ? right : left; }
std::int64_t el_max_integer(std::int64_t left, std::int64_t right) { return right > left ? right : left; }
double el_max(double left, double right) { return right > left ? right : left; }

std::int64_t el_mod_integer(ElAt at, std::int64_t dividend, std::int64_t divisor) {
  if (divisor == 0) failZeroDivisor(at, "mod.f");
  return divisor == -1 ? 0 : dividend % divisor;
}

// The defining formula gives mod.f(1, 0.1) = 0, where the exact remainder is almost 0.1. It only loses its
// meaning once the quotient is too large to have a fraction.
double el_mod(ElAt at, double dividend, double divisor) {
  if (divisor == 0) failZeroDivisor(at, "mod.f");
  const double quotient = std::trunc(dividend / divisor);
  if (quotient == 0) return dividend;
  return std::fabs(dividend) < 0x1p53 && std::fabs(quotient) < 0x1p53 ? dividend - quotient * divisor
                                                                      : std::fmod(dividend, divisor);
}

std::int64_t el_div(ElAt at, std::int64_t dividend, std::int64_t divisor) {
  if (divisor == 0) failZeroDivisor(at, "div.f");
  require(at, dividend != kLeastInteger || divisor != -1, "div.f", "a quotient that does not overflow",
          dividend, divisor);
  return dividend / divisor;
}

std::int64_t el_trunc(ElAt at, double value) {
  const bool fits = value >= -0x1p63 && value < 0x1p63;
  if (!fits) failNotAnInteger(at, value);
  return static_cast<std::int64_t>(value);
}

// Adding a half first would round 0.49999999999999994 up.
std::int64_t el_round(ElAt at, double value) {
  const std::int64_t whole = el_trunc(at, value);
  const double fraction = value - static_cast<double>(whole);
  return whole + (fraction >= 0.5 ? 1 : 0) - (fraction <= -0.5 ? 1 : 0);
}

double el_frac(double value) { return value - std::trunc(value); }

std::int64_t el_sign(double value) { return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0); }

double el_power(ElAt at, double base, double exponent) {
  if (exponent == 2 && isFinite(base * base)) return base * base;
  return raiseToPower(at, base, exponent);
}

double el_sqrt(ElAt at, double value) {
  require(at, value >= 0, "sqrt.f", "a number that is not negative", value);
  return std::sqrt(value);
}

double el_exp(ElAt at, double value) {
  const double result = maths::exp(value);
  require(at, isFinite(result), "exp.f", "a number whose result does not overflow (up to about 709.78)",
          value);
  return result;
}

double el_log_e(ElAt at, double value) {
  require(at, value > 0, "log.e.f", "a positive number", value);
  return maths::log(value);
}

double el_log_10(ElAt at, double value) {
  require(at, value > 0, "log.10.f", "a positive number", value);
  return maths::log10(value);
}

double el_sin(double angle) { return maths::sin(angle); }
double el_cos(double angle) { return maths::cos(angle); }
double el_tan(double angle) { return maths::tan(angle); }

double el_sinh(ElAt at, double value) {
  const double result = maths::sinh(value);
  require(at, isFinite(result), "sinh.f", "a number whose result does not overflow", value);
  return result;
}

double el_cosh(ElAt at, double value) {
  const double result = maths::cosh(value);
  require(at, isFinite(result), "cosh.f", "a number whose result does not overflow", value);
  return result;
}

double el_tanh(double value) { return maths::tanh(value); }

double el_arcsin(ElAt at, double value) {
  require(at, std::fabs(value) <= 1, "arcsin.f", "a number from -1 to 1", value);
  return maths::asin(value);
}

double el_arccos(ElAt at, double value) {
  require(at, std::fabs(value) <= 1, "arccos.f", "a number from -1 to 1", value);
  return maths::acos(value);
}

double el_arctan(ElAt at, double y, double x) {
  require(at, y != 0 || x != 0, "arctan.f", "a point other than the origin", y, x);
  return maths::atan2(y, x);
}

double el_gamma_function(double value) { return maths::tgamma(value); }

std::int64_t el_and(std::int64_t left, std::int64_t right) { return left & right; }
std::int64_t el_or(std::int64_t left, std::int64_t right) { return left | right; }
std::int64_t el_xor(std::int64_t left, std::int64_t right) { return left ^ right; }

std::int64_t el_shl(ElAt at, std::int64_t bits, std::int64_t count) {
  require(at, count >= 0, "shl.f", "a count of 0 or more", count);
  return count >= kIntegerBits ? 0 : static_cast<std::int64_t>(static_cast<std::uint64_t>(bits) << count);
}

std::int64_t el_shr(ElAt at, std::int64_t bits, std::int64_t count) {
  require(at, count >= 0, "shr.f", "a count of 0 or more", count);
  return count >= kIntegerBits ? 0 : static_cast<std::int64_t>(static_cast<std::uint64_t>(bits) >> count);
}
