// The syntax of delimited text: cells, quotes and records.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace elapse::rt {

struct CsvRecord {
  enum class Fault : std::uint8_t { None, UnclosedQuote, TextAfterQuote };

  std::vector<std::string> cells;
  Fault fault = Fault::None;
  bool hasLineEnd = false;
};

// Takes the first record off `text`, whose lines end in \n. Blanks around a cell are dropped, unless they are
// inside its quotes.
CsvRecord takeCsvRecord(std::string_view& text, char delimiter);

// Also drops no-break and zero-width spaces.
std::string_view trimBlanks(std::string_view text);

std::string quotedCell(std::string_view text);

// A text as a cell of a comma-separated file. An apostrophe goes before one that a spreadsheet would run as
// a formula, and so also before one that starts with an apostrophe.
std::string csvCell(std::string_view text);
// The text that `csvCell` was given, from the cell as `takeCsvRecord` returns it.
std::string_view withoutFormulaGuard(std::string_view cell);

}  // namespace elapse::rt
