// Lines and pages of text for an output unit.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "runtime/interface.h"
#include "runtime/io/files.h"
#include "runtime/io/output_line.h"

namespace elapse::rt {

// The limit on a width, a column or a count of lines. Beyond it lies a mistake, not a report.
inline constexpr std::int64_t kLargestLayoutCount = 1'000'000;

// Fails unless `count`, which the modeller knows as `what`, is from `least` to the limit.
std::size_t layoutCount(ElAt at, std::int64_t count, std::int64_t least, const char* what);

// The variables of a unit that govern its pages.
struct Paging {
  std::int64_t line = 1;
  std::int64_t page = 1;
  std::int64_t length = 0;        // 0 for pages that never fill.
  std::int64_t numberColumn = 0;  // 0 for no page numbers.
  ElClosure* heading = nullptr;
};

class Writer {
 public:
  // A field that would pass `recordSize` starts a new line; 0 means no limit.
  Writer(std::unique_ptr<OutputFile> file, std::size_t recordSize);
  // For the buffer, which has no file and keeps one line.
  Writer() = default;

  void put(ElAt at, std::string_view text, std::size_t characters) {
    const bool isPlain = file_ != nullptr && line_.canAppend(text.size()) && !needsPreparing() &&
                         (recordSize_ == 0 || line_.cursor() + characters <= recordSize_);
    isPlain ? line_.append(text, characters) : putWithCare(at, text, characters);
  }
  void moveTo(std::size_t cursor);
  void endLine(ElAt at);
  void skipLines(ElAt at, std::int64_t count);
  void startPage(ElAt at);

  // Sends the unfinished line on without ending it.
  void flush() noexcept;
  // Ends an unfinished line.
  void finish() noexcept;

  OutputFile* file() const { return file_.get(); }
  std::size_t cursor() const { return isLineSpent_ ? 0 : line_.cursor(); }
  bool isInHeading() const { return isInHeading_; }
  Paging& paging() { return paging_; }
  std::size_t recordSize() const { return recordSize_; }
  void setRecordSize(std::size_t columns) { recordSize_ = columns; }

  // For the buffer: whether it has been written since its line was last taken. Once the line is taken or
  // ended, the next write starts another.
  bool hasNews() const { return hasNews_; }
  std::string_view takeLine();

 private:
  bool needsPreparing() const { return line_.width() == 0 && (isPageBlank_ || isPageFull()); }
  void prepareLine(ElAt at);
  [[gnu::noinline]] void putWithCare(ElAt at, std::string_view text, std::size_t characters);
  void putInBuffer(ElAt at, std::string_view text, std::size_t characters);
  void renewSpentLine();
  void sendText() noexcept;
  bool isPageFull() const { return paging_.length > 0 && paging_.line > paging_.length; }

  std::unique_ptr<OutputFile> file_;
  std::size_t recordSize_ = 132;
  OutputLine line_;
  Paging paging_;
  bool isPageBlank_ = true;
  bool isInHeading_ = false;
  bool isLineSpent_ = false;
  bool hasNews_ = false;
};

}  // namespace elapse::rt
