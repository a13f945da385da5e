#include "runtime/io/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/single_threaded.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "runtime/run/current.h"
#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{1} << 16;
constexpr int kMillisecondsBetweenChecks = 100;

bool isReady(int descriptor, int milliseconds) {
  pollfd request{.fd = descriptor, .events = POLLIN, .revents = 0};
  return poll(&request, 1, milliseconds) > 0;
}

}  // namespace

std::unique_ptr<InputFile> InputFile::open(const std::string& path, std::string name) {
  // Without O_NONBLOCK, opening a named pipe would wait where nothing can interrupt it.
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return nullptr;
  if (struct stat status{}; fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
    ::close(descriptor);
    errno = EISDIR;
    return nullptr;
  }
  return std::make_unique<InputFile>(descriptor, true, std::move(name));
}

std::unique_ptr<InputFile> InputFile::standardInput() {
  return std::make_unique<InputFile>(STDIN_FILENO, false, "standard input");
}

InputFile::InputFile(int descriptor, bool isOwned, std::string name)
    : descriptor_(descriptor),
      isOwned_(isOwned),
      isTerminal_(isatty(descriptor) != 0),
      name_(std::move(name)) {}

InputFile::~InputFile() {
  if (isOwned_) ::close(descriptor_);
}

std::string_view InputFile::peek(ElAt at) {
  while (unread_.empty() && !isEnded_) {
    waitForBytes(at);
    buffer_.resize(kBufferBytes);
    const ssize_t count = ::read(descriptor_, buffer_.data(), buffer_.size());
    if (count >= 0) {
      unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
      isEnded_ = count == 0;
    } else if (errno != EINTR && errno != EAGAIN) {
      failWith(at, "can't read ", name_, ": ", std::strerror(errno));
    }
  }
  return unread_;
}

void InputFile::waitForBytes(ElAt at) const {
  checkInterruption(at);
  if (isReady(descriptor_, 0)) return;
  if (beforeWaiting_ != nullptr) beforeWaiting_(at, *this);
  while (!isReady(descriptor_, kMillisecondsBetweenChecks)) checkInterruption(at);
}

std::unique_ptr<OutputFile> OutputFile::open(const std::string& path, std::string name, bool appends) {
  std::FILE* stream = std::fopen(path.c_str(), appends ? "ae" : "we");
  return stream == nullptr ? nullptr : std::make_unique<OutputFile>(stream, true, std::move(name));
}

std::unique_ptr<OutputFile> OutputFile::standardOutput() {
  std::clearerr(stdout);
  return std::make_unique<OutputFile>(stdout, false, "standard output");
}

std::unique_ptr<OutputFile> OutputFile::standardError() {
  std::clearerr(stderr);
  return std::make_unique<OutputFile>(stderr, false, "standard error");
}

OutputFile::OutputFile(std::FILE* stream, bool isOwned, std::string name)
    : stream_(stream), isOwned_(isOwned), name_(std::move(name)) {}

OutputFile::~OutputFile() {
  if (isOwned_ && stream_ != nullptr) std::fclose(stream_);
}

void OutputFile::write(std::string_view bytes) noexcept {
  if (bytes.empty()) return;
  // Both often go to one place, where they should appear in the order written.
  if (stream_ == stderr) std::fflush(stdout);
  // A host's other threads may be using the standard streams.
  const auto put = isOwned_ || __libc_single_threaded != 0 ? fwrite_unlocked : fwrite;
  if (put(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) noteFailure();
}

// The stream's own flag also covers a flush that failed elsewhere.
void OutputFile::flush() noexcept {
  errno = 0;
  if (stream_ != nullptr && (std::fflush(stream_) != 0 || std::ferror(stream_) != 0)) noteFailure();
}

void OutputFile::check(ElAt at) const {
  if (error_ == 0) return;
  if (error_ == EINTR) checkInterruption(at);
  failWith(at, "can't write to ", name_, ": ", std::strerror(error_));
}

void OutputFile::close(ElAt at) {
  flush();
  if (isOwned_ && stream_ != nullptr && std::fclose(std::exchange(stream_, nullptr)) != 0) noteFailure();
  check(at);
}

void OutputFile::noteFailure() noexcept {
  if (error_ == 0) error_ = errno != 0 ? errno : EIO;
}

}  // namespace elapse::rt
