#include "runtime/io/reader.h"

#include <algorithm>
#include <utility>

#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

bool isBlank(std::u32string_view columns) {
  return columns.find_first_not_of(U' ') == std::u32string_view::npos;
}

std::optional<Field> fieldIn(std::u32string_view columns, std::size_t from) {
  const std::size_t start = columns.find_first_not_of(U' ', from);
  if (start == std::u32string_view::npos) return std::nullopt;
  const bool isFirst = columns.substr(0, start).find_last_not_of(U' ') == std::u32string_view::npos;
  return Field{columns.substr(start, columns.find(U' ', start) - start), start, isFirst};
}

}  // namespace

std::string toUtf8(std::u32string_view characters) {
  std::string text;
  for (const char32_t character : characters) appendCharacter(text, character);
  return text;
}

void Reader::setLine(std::string_view text) {
  line_.assign(text);
  hasLine_ = true;
  cursor_ = 0;
}

std::optional<Field> Reader::peekField(ElAt at) {
  if (!hasLine_ && !fetchLine(at)) return std::nullopt;
  if (std::optional<Field> field = fieldIn(line_.columns, cursor_)) return field;
  if (!lookAhead(at)) return std::nullopt;
  isLookingAhead_ = true;
  return fieldIn(lineAhead_.columns, 0);
}

void Reader::consume(const Field& field, std::size_t characters) {
  if (isLookingAhead_) jumpAhead();
  cursor_ = field.start + characters;
}

bool Reader::enterLine(ElAt at) {
  // A line that is untouched is still to be read, even if it is blank.
  if (std::exchange(isLookingAhead_, false) && cursor_ != 0) jumpAhead();
  return hasLine_ || fetchLine(at);
}

std::u32string_view Reader::take(std::size_t width) {
  const std::u32string_view columns = rest().substr(0, width);
  cursor_ += width;
  return columns;
}

std::u32string_view Reader::rest() const {
  return std::u32string_view(line_.columns).substr(std::min(cursor_, line_.columns.size()));
}

bool Reader::leaveLine(ElAt at) {
  isLookingAhead_ = false;
  cursor_ = 0;
  if (!source_) return true;
  if (!hasLine_ && !fetchLine(at)) return false;
  hasLine_ = false;
  return true;
}

bool Reader::isAtNewLine() const {
  const std::optional<Field> field = hasLine_ ? fieldIn(line_.columns, cursor_) : std::nullopt;
  return !field || field->isFirstOnLine;
}

// After `sfield.f`, a column means one on the line of that field.
void Reader::moveTo(std::size_t cursor) {
  if (isLookingAhead_) jumpAhead();
  cursor_ = cursor;
}

std::string Reader::place() const {
  return source_ && line_.number != 0 ? joinParts(name_, ", line ", line_.number) : name_;
}

bool Reader::fetchLine(ElAt at) {
  if (blankLinesAhead_ > 0) {
    --blankLinesAhead_;
    line_.columns.clear();
    ++line_.number;
    hasLine_ = true;
  } else if (std::exchange(hasLineAhead_, false)) {
    std::swap(line_, lineAhead_);
    hasLine_ = true;
  } else {
    hasLine_ = source_ && source_->read(at, line_);
  }
  return hasLine_;
}

bool Reader::lookAhead(ElAt at) {
  while (!hasLineAhead_ && source_ && source_->read(at, lineAhead_)) {
    hasLineAhead_ = !isBlank(lineAhead_.columns);
    if (!hasLineAhead_) ++blankLinesAhead_;
  }
  return hasLineAhead_;
}

void Reader::jumpAhead() {
  std::swap(line_, lineAhead_);
  hasLineAhead_ = isLookingAhead_ = false;
  blankLinesAhead_ = 0;
  cursor_ = 0;
}

}  // namespace elapse::rt
