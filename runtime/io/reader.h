// A place in the lines of an input unit.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/io/line_source.h"

namespace elapse::rt {

// A run of characters between blanks.
struct Field {
  std::u32string_view characters;  // Valid until the reader moves.
  std::size_t start = 0;           // The columns before it.
  bool isFirstOnLine = false;
};

std::string toUtf8(std::u32string_view characters);

// A line is fetched only when something in it is wanted, so ending one never waits for the next.
class Reader {
 public:
  explicit Reader(InputFile& file) : source_(file), name_(file.name()) {}
  // For the buffer, whose one line comes from `setLine`.
  Reader() = default;

  void setLine(std::string_view text);

  // The next field, on this line or a later one; nothing at the end of the data. Looking loses nothing:
  // formats still see the blanks and the blank lines in between.
  std::optional<Field> peekField(ElAt at);
  // Moves past the first `characters` of the field that `peekField` has just given.
  void consume(const Field& field, std::size_t characters);

  // Makes sure that there is a line for formats to work on. False at the end of the data.
  bool enterLine(ElAt at);
  // Up to `width` columns of that line; the cursor moves by all of `width`.
  std::u32string_view take(std::size_t width);
  std::u32string_view rest() const;
  // False at the end of the data.
  bool leaveLine(ElAt at);

  // Whether the next field is the first of its line. It doesn't wait for that line.
  bool isAtNewLine() const;

  std::size_t cursor() const { return cursor_; }
  void moveTo(std::size_t cursor);

  // "file, line N", for the line of the last thing read.
  std::string place() const;
  bool hasFile() const { return source_.has_value(); }

 private:
  bool fetchLine(ElAt at);
  bool lookAhead(ElAt at);
  void jumpAhead();

  std::optional<LineSource> source_;
  std::string name_ = "the buffer";
  DataLine line_;
  bool hasLine_ = false;
  std::size_t cursor_ = 0;

  // What `peekField` found beyond `line_`: some blank lines, and then one that isn't, unless the file ended.
  std::int64_t blankLinesAhead_ = 0;
  DataLine lineAhead_;
  bool hasLineAhead_ = false;
  // Set while the last thing done was such a look. Formats then go on at the line that it found.
  bool isLookingAhead_ = false;
};

}  // namespace elapse::rt
