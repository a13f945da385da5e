// Buffered bytes to and from the operating system. Every failure becomes a run-time error that names the
// file.
#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "runtime/interface.h"

namespace elapse::rt {

class InputFile {
 public:
  // Null, with `errno` set, if it can't be opened. `name` is what messages call it.
  static std::unique_ptr<InputFile> open(const std::string& path, std::string name);
  static std::unique_ptr<InputFile> standardInput();

  InputFile(int descriptor, bool isOwned, std::string name);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  const std::string& name() const { return name_; }
  bool isTerminal() const { return isTerminal_; }

  // Called before the model waits for bytes, so that whoever supplies them has seen what it asked.
  void onWait(void (*hook)(ElAt, const InputFile&)) { beforeWaiting_ = hook; }

  // Some of the unread bytes, waiting only if there are none. Empty at the end of the file.
  std::string_view peek(ElAt at);
  void consume(std::size_t bytes) { unread_.remove_prefix(bytes); }

 private:
  void waitForBytes(ElAt at) const;

  int descriptor_;
  bool isOwned_;
  bool isTerminal_;
  bool isEnded_ = false;
  std::string name_;
  std::string buffer_;
  std::string_view unread_;
  void (*beforeWaiting_)(ElAt, const InputFile&) = nullptr;
};

// Built on <cstdio>, so that what a foreign routine prints comes out in its turn.
class OutputFile {
 public:
  // Null, with `errno` set, if it can't be opened.
  static std::unique_ptr<OutputFile> open(const std::string& path, std::string name, bool appends);
  static std::unique_ptr<OutputFile> standardOutput();
  static std::unique_ptr<OutputFile> standardError();

  OutputFile(std::FILE* stream, bool isOwned, std::string name);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  // These two only remember a failure, and `check` reports it.
  void write(std::string_view bytes) noexcept;
  void flush() noexcept;
  void check(ElAt at) const;
  void close(ElAt at);

 private:
  void noteFailure() noexcept;

  std::FILE* stream_;
  bool isOwned_;
  int error_ = 0;
  std::string name_;
};

}  // namespace elapse::rt
