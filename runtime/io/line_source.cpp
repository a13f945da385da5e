#include "runtime/io/line_source.h"

#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kTabStop = 8;
constexpr std::size_t kLongestLine = 100'000'000;  // Bytes.

bool isOtherSpace(char32_t character) {
  return character == '\f' || character == '\v' || character == 0xA0 ||
         (character >= 0x2000 && character <= 0x200A) || character == 0x202F || character == 0x3000;
}

}  // namespace

void DataLine::assign(std::string_view text) {
  columns.clear();
  // A form feed before a line starts a page, and takes no column.
  while (text.starts_with('\f')) text.remove_prefix(1);
  for (std::size_t offset = 0; offset < text.size();) {
    if (text[offset] >= ' ' && text[offset] <= '~') {
      columns += static_cast<char32_t>(text[offset++]);
    } else if (const char32_t character = nextCharacter(text, offset); character == '\t') {
      columns.append(kTabStop - columns.size() % kTabStop, ' ');
    } else {
      columns += isOtherSpace(character) ? ' ' : character;
    }
  }
}

bool LineSource::read(ElAt at, DataLine& line) {
  while (true) {
    std::string_view text = nextLine(at);
    if (text.empty()) return false;
    ++linesRead_;
    if (text.ends_with('\n')) text.remove_suffix(1);
    if (text == "\f") continue;
    if (text.find('\0') != std::string_view::npos) {
      failWith(at, file_->name(), ", line ", linesRead_, ": expected text, but found a zero byte");
    }
    line.assign(text);
    line.number = linesRead_;
    return true;
  }
}

std::string_view LineSource::nextLine(ElAt at) {
  std::size_t end = text_.find('\n', start_);
  while (end == std::string::npos && !isEnded_) {
    text_.erase(0, start_);
    start_ = 0;
    const std::size_t searched = text_.size();
    decodeMore(at);
    end = text_.find('\n', searched);
  }
  const std::string_view line =
      std::string_view(text_).substr(start_, end == std::string::npos ? end : end + 1 - start_);
  start_ += line.size();
  return line;
}

void LineSource::decodeMore(ElAt at) {
  if (text_.size() > kLongestLine) {
    failWith(at, file_->name(), ", line ", linesRead_ + 1, ": the line is longer than the limit of ",
             kLongestLine, " bytes");
  }
  const std::string_view bytes = file_->peek(at);
  decoder_.feed(bytes, text_);
  file_->consume(bytes.size());
  isEnded_ = bytes.empty();
  if (isEnded_) decoder_.finish(text_);
}

}  // namespace elapse::rt
