#include "runtime/io/output_line.h"

#include "runtime/text/utf8.h"

namespace elapse::rt {

namespace {

constexpr std::size_t kSpareBytes = 256;

}  // namespace

void OutputLine::putAnywhere(std::string_view text, std::size_t characters) {
  if (characters == 0) return;
  room_.resize(bytes_);
  if (cursor_ >= width_) {
    room_.append(cursor_ - width_, ' ').append(text);
  } else {
    const bool isAscii = room_.size() == width_ - sent_;
    const std::size_t begin = isAscii ? cursor_ - sent_ : offsetAfter(room_, cursor_ - sent_);
    room_.replace(begin, offsetAfter(std::string_view(room_).substr(begin), characters), text);
  }
  bytes_ = room_.size();
  room_.resize(bytes_ + kSpareBytes);
  cursor_ += characters;
  width_ = std::max(width_, cursor_);
}

}  // namespace elapse::rt
