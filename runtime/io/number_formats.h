// Numbers as `write` and `print` show them. An exact tie rounds away from zero, and zero has no sign.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace elapse::rt {

inline constexpr std::size_t kMostPlaces = 350;

// With `places` decimals. The zero before the point is left out if only that keeps it from fitting `width`.
std::string formatFixed(double value, std::size_t places, std::size_t width);

// Like 1.5E+03.
std::string formatScientific(double value, std::size_t places);

// What stands in for a number that is too wide for its field: as much of +5.1E+03 as `width` allows.
std::string formatSqueezed(double value, std::size_t width);

// Padded with zeros. A negative number is in two's complement, with only as many leading Fs as fit.
std::string formatHexadecimal(std::int64_t value, std::size_t width);

}  // namespace elapse::rt
