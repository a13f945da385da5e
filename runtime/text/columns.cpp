#include "runtime/text/columns.h"

#include <algorithm>

#include "runtime/text/utf8.h"

namespace elapse::rt {

std::string alignColumns(const std::vector<TextRow>& rows, std::size_t leftAligned) {
  std::vector<std::size_t> widths;
  for (const TextRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], countCharacters(row[column]));
  }
  std::string text;
  for (const TextRow& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string padding(widths[column] - countCharacters(row[column]), ' ');
      text += "  " + (column < leftAligned ? row[column] + padding : padding + row[column]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace elapse::rt
