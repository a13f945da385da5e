// Values as they are spelled in data files, texts and options.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace elapse::rt {

constexpr bool isDigit(char32_t character) { return character >= '0' && character <= '9'; }

// An optional sign, digits with an optional point, and an optional exponent after E or D. Nothing if the text
// is anything else, or too large for a double.
std::optional<double> parseDouble(std::string_view text);

// Also takes a whole number that is spelled as a real, such as 4.0 or 1e6.
std::optional<std::int64_t> parseInteger(std::string_view text);

// true, yes or 1; false, no or 0; in any letter case.
std::optional<bool> parseBoolean(std::string_view text);

// Only digits, after an optional sign.
bool isIntegerNumeral(std::string_view text);

// The fewest digits that read back as `value`.
std::string shortestNumeral(double value);

}  // namespace elapse::rt
