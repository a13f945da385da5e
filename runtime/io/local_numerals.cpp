#include "runtime/io/local_numerals.h"

#include <algorithm>
#include <array>

#include "runtime/io/csv.h"
#include "runtime/text/numerals.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kGroup = 3;
constexpr std::string_view kMinusSign = "\u2212";

std::string_view takeDigits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, isDigit));
  text.remove_prefix(digits.size());
  return digits;
}

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

}  // namespace

std::optional<std::string> plainNumeral(std::string_view cell, char mark) {
  cell = trimBlanks(cell);
  std::string plain = take(cell, "-") || take(cell, kMinusSign) ? "-" : "";
  if (plain.empty()) take(cell, "+");
  const std::string_view first = takeDigits(cell);
  plain += first;
  const std::array<std::string_view, 6> separators = {
      mark == '.' ? "," : ".", " ", "\u00A0", "\u202F", "'", "\u2019"};
  const auto* separator = std::ranges::find_if(separators, [&](auto each) { return cell.starts_with(each); });
  while (separator != separators.end() && take(cell, *separator)) {
    const std::string_view group = takeDigits(cell);
    if (first.empty() || first.size() > kGroup || first.front() == '0' || group.size() != kGroup)
      return std::nullopt;
    plain += group;
  }
  if (take(cell, {&mark, 1})) plain.append(".").append(takeDigits(cell));
  if (!cell.empty() && cell.front() != 'e' && cell.front() != 'E') return std::nullopt;
  plain += cell;
  return parseDouble(plain) ? std::optional(plain) : std::nullopt;
}

}  // namespace elapse::rt
