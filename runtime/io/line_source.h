#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "runtime/io/files.h"
#include "runtime/text/encoding.h"

namespace elapse::rt {

// A line of data with one character for each column, and with plain blanks for its tabs and other spaces.
struct DataLine {
  void assign(std::string_view text);

  std::u32string columns;
  std::int64_t number = 0;
};

// Cuts a text file into lines, and never reads further than it must.
class LineSource {
 public:
  explicit LineSource(InputFile& file) : file_(&file) {}

  // False at the end of the file.
  bool read(ElAt at, DataLine& line);

 private:
  // Empty only at the end of the file: the line end is included, if there is one.
  std::string_view nextLine(ElAt at);
  void decodeMore(ElAt at);

  InputFile* file_;
  TextDecoder decoder_;
  std::string text_;
  std::size_t start_ = 0;
  std::int64_t linesRead_ = 0;
  bool isEnded_ = false;
};

}  // namespace elapse::rt
