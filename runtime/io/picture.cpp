#include "runtime/io/picture.h"

#include <algorithm>

namespace elapse::rt {
namespace {

constexpr std::size_t kLeastScientificWidth = 8;

std::size_t runLength(std::string_view picture, std::size_t from, char symbol) {
  return std::min(picture.find_first_not_of(symbol, from), picture.size()) - from;
}

// A period that is attached to what precedes it is punctuation, as in `No.***` and `Total...***`.
bool opensField(std::string_view picture, std::size_t period) {
  if (!picture.substr(period).starts_with(".*")) return false;
  if (period == 0) return true;
  const char before = picture[period - 1];
  const bool isLetter = (before >= 'a' && before <= 'z') || (before >= 'A' && before <= 'Z');
  return !isLetter && before != '.' && before != '*';
}

PictureField decimalFieldAt(std::string_view picture, std::size_t start) {
  std::size_t end = picture[start] == '|' ? start + 1 : start;
  end += runLength(picture, end, '*');
  std::size_t places = 0;
  if (picture.substr(end).starts_with(".*")) {
    places = runLength(picture, end + 1, '*');
    end += 1 + places;
  }
  return {.start = start, .width = end - start, .places = places};
}

}  // namespace

std::optional<PictureField> nextPictureField(std::string_view picture, std::size_t from) {
  for (std::size_t offset = from; offset < picture.size(); ++offset) {
    const char symbol = picture[offset];
    if (symbol == '*' || symbol == '|') return decimalFieldAt(picture, offset);
    if (symbol != '.') continue;
    if (opensField(picture, offset)) return decimalFieldAt(picture, offset);
    const std::size_t periods = runLength(picture, offset, '.');
    if (periods >= kLeastScientificWidth) {
      return PictureField{.start = offset, .width = periods, .isScientific = true};
    }
  }
  return std::nullopt;
}

std::size_t countPictureFields(std::string_view picture) {
  std::size_t count = 0;
  for (auto field = nextPictureField(picture, 0); field;
       field = nextPictureField(picture, field->start + field->width)) {
    ++count;
  }
  return count;
}

}  // namespace elapse::rt
