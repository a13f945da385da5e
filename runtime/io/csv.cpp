#include "runtime/io/csv.h"

#include <algorithm>
#include <array>

#include "runtime/text/numerals.h"

namespace elapse::rt {
namespace {

constexpr std::array<std::string_view, 6> kBlanks = {" ", "\t", "\u00A0", "\u202F", "\u200B", "\uFEFF"};

// `text` starts after the opening quote. False if there is no closing one.
bool takeQuoted(std::string_view& text, std::string& cell) {
  while (true) {
    const std::size_t quote = text.find('"');
    cell += text.substr(0, quote);
    if (quote == std::string_view::npos) {
      text = {};
      return false;
    }
    text.remove_prefix(quote + 1);
    if (!text.starts_with('"')) return true;
    cell += '"';
    text.remove_prefix(1);
  }
}

std::string_view takePlain(std::string_view& text, char delimiter) {
  const auto* end = std::ranges::find_if(text, [=](char next) { return next == delimiter || next == '\n'; });
  const std::string_view plain(text.begin(), end);
  text.remove_prefix(plain.size());
  return trimBlanks(plain);
}

}  // namespace

CsvRecord takeCsvRecord(std::string_view& text, char delimiter) {
  CsvRecord record;
  while (!record.hasLineEnd) {
    std::string& cell = record.cells.emplace_back();
    const std::string_view whole = text;
    const std::string_view plain = takePlain(text, delimiter);
    if (plain.starts_with('"')) {
      text = {plain.begin() + 1, whole.end()};
      if (!takeQuoted(text, cell)) record.fault = CsvRecord::Fault::UnclosedQuote;
      if (!takePlain(text, delimiter).empty()) record.fault = CsvRecord::Fault::TextAfterQuote;
    } else {
      cell = plain;
    }
    if (text.empty()) break;
    record.hasLineEnd = text.front() == '\n';
    text.remove_prefix(1);
  }
  return record;
}

std::string_view trimBlanks(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : kBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string quotedCell(std::string_view text) {
  std::string cell = "\"";
  for (const char character : text) cell.append(character == '"' ? 2 : 1, character);
  return cell + '"';
}

std::string csvCell(std::string_view text) {
  const std::size_t start = text.find_first_not_of(" \t\r\n");
  const bool needsGuard = start != std::string_view::npos && !parseDouble(text) &&
                          std::string_view("=+-@'").find(text[start]) != std::string_view::npos;
  const std::string cell = std::string(needsGuard ? "'" : "").append(text);
  const bool isPlain = text.find_first_of(",;\"\t\r\n") == std::string_view::npos && trimBlanks(text) == text;
  return isPlain ? cell : quotedCell(cell);
}

std::string_view withoutFormulaGuard(std::string_view cell) {
  return cell.substr(cell.starts_with('\'') ? 1 : 0);
}

}  // namespace elapse::rt
