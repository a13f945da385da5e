#include "compiler/store/files.h"

#include <fcntl.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>

namespace elapse {
namespace {

// Holds back Ctrl-C and the like while a temporary file exists.
class DeferredSignals {
 public:
  DeferredSignals() {
    sigset_t ending;
    sigemptyset(&ending);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&ending, signal);
    pthread_sigmask(SIG_BLOCK, &ending, &earlier_);
  }
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals() { pthread_sigmask(SIG_SETMASK, &earlier_, nullptr); }

 private:
  sigset_t earlier_{};
};

std::string temporaryNameBeside(const std::string& path) {
  std::uint64_t unique = getpid();
  static_cast<void>(getrandom(&unique, sizeof unique, GRND_NONBLOCK));
  return joinPath(folderOf(path), ".elapse-" + std::to_string(unique) + ".part");
}

// Never under the number of a standard stream that happens to be closed.
Descriptor createInMemory() {
  const Descriptor file(memfd_create("elapse", MFD_CLOEXEC));
  return Descriptor(file.isOpen() ? fcntl(file.number(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1) : -1);
}

void writeInPlace(const std::string& path, std::string_view bytes) {
  const Descriptor file(open(path.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC));
  if (!file.isOpen() || !writeAll(file.number(), bytes)) throw FileError("write", path);
}

}  // namespace

FileError::FileError(std::string_view action, const std::string& path)
    : std::runtime_error("cannot " + std::string(action) + " `" + path + "`: " + std::strerror(errno)) {}

Descriptor::~Descriptor() {
  if (isOpen()) close(number_);
}

MemoryFile::MemoryFile(std::string_view bytes) : descriptor_(createInMemory()) {
  if (!descriptor_.isOpen() || !writeAll(number(), bytes)) throw FileError("write", "a temporary file");
}

std::string MemoryFile::path() const { return "/proc/self/fd/" + std::to_string(number()); }

std::string MemoryFile::inheritedPath() const {
  fcntl(number(), F_SETFD, 0);
  return path();
}

std::string MemoryFile::contents() const {
  std::optional<std::string> bytes = readAll(descriptor_);
  if (!bytes) throw FileError("read", "a temporary file");
  return std::move(*bytes);
}

Descriptor openRegularFile(const std::string& path) {
  struct stat status{};
  if (stat(path.c_str(), &status) != 0) return Descriptor();
  if (S_ISREG(status.st_mode)) return Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  errno = S_ISDIR(status.st_mode) ? EISDIR : EINVAL;
  return Descriptor();
}

std::optional<std::string> readAll(const Descriptor& file) {
  struct stat status{};
  if (!file.isOpen() || fstat(file.number(), &status) != 0) return std::nullopt;
  // The size is only a guess: the file may be growing, and those in /proc claim to be empty.
  std::string bytes(status.st_size + 1, '\0');
  for (std::size_t filled = 0;;) {
    if (filled == bytes.size()) bytes.resize(2 * filled);
    const ssize_t count =
        pread(file.number(), &bytes[filled], bytes.size() - filled, static_cast<off_t>(filled));
    if (count < 0) return std::nullopt;
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
    filled += count;
  }
}

std::optional<std::string> readRegularFile(const std::string& path) { return readAll(openRegularFile(path)); }

bool writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

void replaceFile(const std::string& path, std::string_view bytes, FileKind kind) {
  // Renaming would put a plain file in the place of a link or of /dev/null.
  struct stat status{};
  if (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) return writeInPlace(path, bytes);
  std::error_code isNew;
  const std::string resolved = std::filesystem::canonical(path, isNew);
  const std::string& target = isNew ? path : resolved;

  const DeferredSignals deferred;
  const std::string temporary = temporaryNameBeside(target);
  const mode_t mode = kind == FileKind::Program ? ACCESSPERMS : DEFFILEMODE;
  const int file = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  if (file < 0) throw FileError("write", path);
  const bool isWritten = writeAll(file, bytes);
  if (close(file) == 0 && isWritten && rename(temporary.c_str(), target.c_str()) == 0) return;
  const int cause = errno;
  unlink(temporary.c_str());
  errno = cause;
  throw FileError("write", path);
}

std::string folderOf(const std::string& path) { return std::filesystem::path(path).parent_path(); }

std::string joinPath(const std::string& folder, const std::string& name) {
  return std::filesystem::path(folder) / name;
}

bool hasExtension(std::string_view path, std::string_view extension) {
  if (path.size() <= extension.size()) return false;
  const std::string ending(path.substr(path.size() - extension.size()));
  return strcasecmp(ending.c_str(), std::string(extension).c_str()) == 0;
}

bool isSameFile(const std::string& left, const std::string& right) {
  std::error_code ignored;
  return std::filesystem::equivalent(left, right, ignored);
}

}  // namespace elapse
