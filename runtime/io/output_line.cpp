#include "runtime/io/output_line.h"

#include "runtime/text/utf8.h"

namespace elapse::rt {

void OutputLine::put(std::string_view text, std::size_t characters) {
  if (characters == 0) return;
  if (cursor_ >= width_) {
    text_.append(cursor_ - width_, ' ').append(text);
  } else {
    const bool isAscii = text_.size() == width_ - sent_;
    const std::size_t begin = isAscii ? cursor_ - sent_ : offsetAfter(text_, cursor_ - sent_);
    text_.replace(begin, offsetAfter(std::string_view(text_).substr(begin), characters), text);
  }
  cursor_ += characters;
  width_ = std::max(width_, cursor_);
}

void OutputLine::markSent() {
  text_.clear();
  sent_ = width_;
  moveTo(cursor_);
}

void OutputLine::clear() {
  text_.clear();
  cursor_ = width_ = sent_ = 0;
}

}  // namespace elapse::rt
