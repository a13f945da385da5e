#include "runtime/io/writer.h"

#include <utility>

#include "runtime/run/current.h"
#include "runtime/text/message.h"

namespace elapse::rt {

std::size_t layoutCount(ElAt at, std::int64_t count, std::int64_t least, const char* what) {
  if (count < least || count > kLargestLayoutCount) {
    failWith(at, what, " must be from ", least, " to ", kLargestLayoutCount, ", but is ", count);
  }
  return static_cast<std::size_t>(count);
}

Writer::Writer(std::unique_ptr<OutputFile> file, std::size_t recordSize)
    : file_(std::move(file)), recordSize_(recordSize) {}

void Writer::putWithCare(ElAt at, std::string_view text, std::size_t characters) {
  if (file_ == nullptr) return putInBuffer(at, text, characters);
  if (recordSize_ != 0 && line_.cursor() != 0 && line_.cursor() + characters > recordSize_) endLine(at);
  if (needsPreparing()) prepareLine(at);
  line_.put(text, characters);
  // A program that never ends its line must not fill the memory with it.
  if (line_.text().size() > 4 * kLargestLayoutCount) {
    sendText();
    file_->check(at);
  }
}

void Writer::moveTo(std::size_t cursor) {
  renewSpentLine();
  line_.moveTo(cursor);
}

void Writer::endLine(ElAt at) {
  if (file_ == nullptr) {
    renewSpentLine();
    isLineSpent_ = hasNews_ = true;
    return;
  }
  if (needsPreparing()) prepareLine(at);
  line_.moveTo(line_.width());
  line_.put("\n", 1);
  sendText();
  line_.clear();
  ++paging_.line;
  file_->check(at);
}

void Writer::skipLines(ElAt at, std::int64_t count) {
  if (count <= 0) return;
  if (paging_.length == 0) layoutCount(at, count, 0, "the number of lines to skip");
  do {
    endLine(at);
  } while (--count > 0 && !isPageFull() && (paging_.length == 0 || file_ != nullptr));
}

void Writer::startPage(ElAt at) {
  if (file_ == nullptr) return endLine(at);
  if (line_.width() != 0) endLine(at);
  line_.clear();
  if (!isPageBlank_) {
    file_->write("\f");
    ++paging_.page;
  }
  isPageBlank_ = true;
  paging_.line = 1;
  if (paging_.heading == nullptr || isInHeading_) return;
  // The heading may assign `heading.v`, or leave another unit in use.
  ElClosure* heading = paging_.heading;
  const std::int64_t unit = el_output_unit();
  el_closure_retain(heading);
  isInHeading_ = true;
  currentProgram().callRoutine(at, heading);
  isInHeading_ = false;
  el_closure_release(heading);
  el_use_output(at, unit);
}

// A full page is only turned when there is something for the next, so a report never ends with a bare
// heading.
void Writer::prepareLine(ElAt at) {
  const std::size_t cursor = line_.cursor();
  if (isPageFull() && !isInHeading_) startPage(at);
  if (std::exchange(isPageBlank_, false) && paging_.numberColumn > 0) {
    file_->write(joinParts(std::string(static_cast<std::size_t>(paging_.numberColumn) - 1, ' '), "PAGE ",
                           paging_.page, "\n"));
    ++paging_.line;
  }
  line_.moveTo(std::max(cursor, line_.cursor()));
}

void Writer::flush() noexcept {
  if (file_ == nullptr) return;
  sendText();
  file_->flush();
}

void Writer::finish() noexcept {
  if (file_ == nullptr) return;
  sendText();
  if (line_.width() != 0) file_->write("\n");
  line_.clear();
  file_->flush();
}

void Writer::sendText() noexcept {
  file_->write(line_.text());
  line_.markSent();
}

void Writer::putInBuffer(ElAt at, std::string_view text, std::size_t characters) {
  renewSpentLine();
  if (const std::size_t end = line_.cursor() + characters; end > recordSize_) {
    failWith(at, "the buffer has ", recordSize_, " columns, and this needs ", end, "; set `buffer.v` higher");
  }
  line_.put(text, characters);
  hasNews_ = true;
}

void Writer::renewSpentLine() {
  if (std::exchange(isLineSpent_, false)) line_.clear();
}

std::string_view Writer::takeLine() {
  hasNews_ = false;
  isLineSpent_ = true;
  return line_.text();
}

}  // namespace elapse::rt
