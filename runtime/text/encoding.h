// Turns a source or data file, however it was saved, into UTF-8 with \n line ends.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/text/utf8.h"

namespace elapse::rt {

// Accepts UTF-8 and UTF-16, with or without a byte-order mark, and Windows-1252, which includes the letters
// of Latin-1. CR LF and a lone CR become \n, and a last Ctrl-Z is dropped.
std::string decodeText(std::string_view bytes);

// For text that is not a file, such as a command-line word: keeps UTF-8, and reads other bytes as
// Windows-1252.
std::string repairUtf8(std::string_view bytes);

// `decodeText` for bytes that arrive in pieces. A line is passed on as soon as its end arrives.
class TextDecoder {
 public:
  void feed(std::string_view bytes, std::string& text);
  void finish(std::string& text);

 private:
  // Narrow text is ASCII so far; its first other byte settles it as UTF-8 or Windows-1252.
  enum class Form : std::uint8_t { Unknown, Narrow, Utf8, Windows1252, Utf16Little, Utf16Big };

  void decodePending(bool isLast, std::string& text);
  void chooseForm();
  std::size_t decodeNarrow(bool isLast, std::string& text);
  std::size_t decodeWide(bool isLast, std::string& text);
  void emit(char32_t character, std::string& text);

  Form form_ = Form::Unknown;
  bool followsReturn_ = false;
  std::string pending_;  // Bytes that don't make a character yet.
  std::string trailer_;  // A Ctrl-Z and what follows it, while that may still be the end of the file.
};

}  // namespace elapse::rt
