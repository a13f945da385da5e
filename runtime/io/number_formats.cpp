#include "runtime/io/number_formats.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "runtime/text/numerals.h"

namespace elapse::rt {
namespace {

// Enough further digits to tell an exact tie from a double that is merely close to one.
constexpr std::size_t kTieDigits = 25;

std::string digitsOf(double size, std::chars_format format, std::size_t places) {
  std::array<char, 2 * kMostPlaces> digits;  // The largest double has 309 before the point.
  const std::size_t shown = std::min(places, kMostPlaces + kTieDigits);
  const auto result = std::to_chars(digits.begin(), digits.end(), size, format, static_cast<int>(shown));
  return {digits.data(), result.ptr};
}

// `to_chars` rounds a tie to even. A double lies halfway between two decimals exactly when it is an odd
// multiple of 2^-(places + 1). Its digits then end in 25 or 75, so rounding up never carries.
std::string fixedDigits(double size, std::size_t places) {
  if (places == 0) return digitsOf(std::round(size), std::chars_format::fixed, 0);
  const double scaled = std::ldexp(size, static_cast<int>(places));
  if (scaled - std::floor(scaled) != 0.5) return digitsOf(size, std::chars_format::fixed, places);
  std::string digits = digitsOf(size, std::chars_format::fixed, places + 1);
  digits.pop_back();
  ++digits.back();
  return digits;
}

std::string scientificDigits(double size, std::size_t places) {
  if (places < std::numeric_limits<double>::digits10) {
    const std::string longer = digitsOf(size, std::chars_format::scientific, places + kTieDigits);
    const std::size_t firstDropped = places + 2;
    const bool isTie =
        longer[firstDropped] == '5' && longer.find_first_not_of('0', firstDropped + 1) == longer.find('e');
    if (isTie) size = std::nextafter(size, std::numeric_limits<double>::max());
  }
  std::string digits = digitsOf(size, std::chars_format::scientific, places);
  digits[digits.find('e')] = 'E';
  return digits;
}

// The widths that have no room for a digit of the mantissa, less their first sign.
std::string exponentOnly(double size, std::size_t width) {
  const std::string digits = scientificDigits(size, std::numeric_limits<double>::digits10);
  std::string exponent = digits.substr(digits.find('E'));
  if (width <= 2) return exponent.substr(0, width);
  if (exponent.size() > width && exponent[2] == '0') exponent.erase(2, 1);
  if (exponent.size() > width) return exponent.substr(0, 2) + std::string(width - 2, '*');
  return exponent;
}

}  // namespace

std::string formatFixed(double value, std::size_t places, std::size_t width) {
  if (!std::isfinite(value)) return shortestNumeral(value);
  std::string digits = fixedDigits(std::fabs(value), std::min(places, kMostPlaces));
  const bool isNegative = value < 0 && digits.find_first_not_of("0.") != std::string::npos;
  if (digits.starts_with("0.") && digits.size() + (isNegative ? 1 : 0) == width + 1) digits.erase(0, 1);
  if (isNegative) digits.insert(0, "-");
  return digits;
}

std::string formatScientific(double value, std::size_t places) {
  if (!std::isfinite(value)) return shortestNumeral(value);
  return (value < 0 ? "-" : "") + scientificDigits(std::fabs(value), std::min(places, kMostPlaces));
}

std::string formatSqueezed(double value, std::size_t width) {
  if (!std::isfinite(value)) return std::string().append(width, '*');
  if (width == 1) return "E";
  const std::string sign = value < 0 ? "-" : "+";
  const std::size_t room = width - 1;
  // Rounding can lengthen the exponent, so the digits that fit are found by trying.
  for (std::size_t places = std::min(room, kMostPlaces) + 1; places-- > 0;) {
    std::string digits = scientificDigits(std::fabs(value), places);
    if (digits.size() > room) continue;
    if (places == 0 && digits.size() < room) digits.insert(1, ".");
    return sign + digits;
  }
  return sign + exponentOnly(std::fabs(value), room);
}

std::string formatHexadecimal(std::int64_t value, std::size_t width) {
  const std::int64_t extension = value < 0 ? -1 : 0;
  std::string digits;
  do {
    digits += "0123456789ABCDEF"[value & 0xF];
    value >>= 4;
  } while (value != extension || (extension < 0 && digits.back() < '8'));
  if (digits.size() < width)
    digits.append(std::min<std::size_t>(width, 16) - digits.size(), extension < 0 ? 'F' : '0');
  if (digits.size() < width) digits.resize(width, '0');
  std::ranges::reverse(digits);
  return digits;
}

}  // namespace elapse::rt
