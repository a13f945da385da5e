// Numbers as spreadsheets write them in different countries.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace elapse::rt {

// The plain numeral that a cell stands for if `mark`, a point or a comma, is its decimal mark. The other
// one, blanks and apostrophes may then separate thousands. Nothing if it is no number in that notation.
std::optional<std::string> plainNumeral(std::string_view cell, char mark);

}  // namespace elapse::rt
