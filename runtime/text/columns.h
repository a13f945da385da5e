#pragma once

#include <string>
#include <vector>

namespace elapse::rt {

using TextRow = std::vector<std::string>;

// An indented line for each row. The first `leftAligned` columns are set left, and the others right.
std::string alignColumns(const std::vector<TextRow>& rows, std::size_t leftAligned);

}  // namespace elapse::rt
