// The fields in the picture lines of a `print`.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace elapse::rt {

// `***`, `**.**` or `.**`, where a `|` may stand first; or eight or more periods.
struct PictureField {
  std::size_t start = 0;  // An offset in bytes.
  std::size_t width = 0;
  std::size_t places = 0;
  bool isScientific = false;
};

// The first field that starts at or after the offset `from`.
std::optional<PictureField> nextPictureField(std::string_view picture, std::size_t from);

// The number of values that the picture takes. Its lines are joined by newlines.
std::size_t countPictureFields(std::string_view picture);

}  // namespace elapse::rt
