#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace elapse::rt {

// The line being written. The cursor can go back, and what is then written replaces what was there.
class OutputLine {
 public:
  // Columns count characters, and these two count the ones before a place.
  std::size_t cursor() const { return cursor_; }
  std::size_t width() const { return width_; }

  // The part that has not been sent on yet.
  std::string_view text() const { return {room_.data(), bytes_}; }

  bool canAppend(std::size_t bytes) const { return cursor_ == width_ && bytes <= room_.size() - bytes_; }
  void append(std::string_view text, std::size_t characters) {
    char* const end = room_.data() + bytes_;
    bytes_ += text.size();
    width_ = cursor_ += characters;
    text.copy(end, text.size());
  }
  void put(std::string_view text, std::size_t characters) {
    canAppend(text.size()) ? append(text, characters) : putAnywhere(text, characters);
  }
  // It stops short at the part that has been sent.
  void moveTo(std::size_t cursor) { cursor_ = std::max(cursor, sent_); }
  void markSent() {
    bytes_ = 0;
    sent_ = width_;
    moveTo(cursor_);
  }
  void clear() { bytes_ = cursor_ = width_ = sent_ = 0; }

 private:
  void putAnywhere(std::string_view text, std::size_t characters);

  std::string room_;  // The text is its first `bytes_`.
  std::size_t bytes_ = 0;
  std::size_t cursor_ = 0;
  std::size_t width_ = 0;
  std::size_t sent_ = 0;
};

}  // namespace elapse::rt
