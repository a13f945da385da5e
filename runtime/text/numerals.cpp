#include "runtime/text/numerals.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "runtime/text/spelling.h"

namespace elapse::rt {
namespace {

std::string_view withoutSign(std::string_view text) {
  return text.starts_with('+') || text.starts_with('-') ? text.substr(1) : text;
}

// `from_chars` refuses a plus sign.
std::string_view withoutPlus(std::string_view text) { return text.starts_with('+') ? text.substr(1) : text; }

}  // namespace

std::optional<double> parseDouble(std::string_view text) {
  const std::string_view magnitude = withoutSign(text);
  if (magnitude.empty() || (!isDigit(magnitude.front()) && magnitude.front() != '.')) return std::nullopt;
  text = withoutPlus(text);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (const auto used = static_cast<std::size_t>(end - text.data()); used < text.size()) {
    if (text[used] != 'd' && text[used] != 'D') return std::nullopt;
    return parseDouble(std::string(text).replace(used, 1, "e"));
  }
  // A number too small for a double is zero, and only `strtod` tells it from one that is too large.
  if (error != std::errc{}) value = std::strtod(std::string(text).c_str(), nullptr);
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<std::int64_t> parseInteger(std::string_view text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  const bool hasNoFraction = text.find_first_not_of('0', point + 1) == std::string_view::npos;
  if (hasNoFraction && isIntegerNumeral(text.substr(0, point))) {
    const std::string_view digits = withoutPlus(text.substr(0, point));
    std::int64_t value = 0;
    const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return result.ec == std::errc{} ? std::optional(value) : std::nullopt;
  }
  const std::optional<double> real = parseDouble(text);
  if (!real || *real != std::trunc(*real) || std::fabs(*real) >= 0x1p63) return std::nullopt;
  return static_cast<std::int64_t>(*real);
}

std::optional<bool> parseBoolean(std::string_view text) {
  const std::string word = foldCase(text);
  if (word == "true" || word == "yes" || word == "1") return true;
  if (word == "false" || word == "no" || word == "0") return false;
  return std::nullopt;
}

bool isIntegerNumeral(std::string_view text) {
  const std::string_view digits = withoutSign(text);
  return !digits.empty() && std::ranges::all_of(digits, isDigit);
}

std::string shortestNumeral(double value) {
  if (std::isnan(value)) return "NaN";
  const double size = std::fabs(value);
  const bool isModerate = size == 0 || (size >= 1e-5 && size < 1e16);
  std::array<char, 32> digits{};
  const auto result = std::to_chars(digits.data(), digits.data() + digits.size(), value,
                                    isModerate ? std::chars_format::fixed : std::chars_format::scientific);
  return {digits.data(), result.ptr};
}

}  // namespace elapse::rt
