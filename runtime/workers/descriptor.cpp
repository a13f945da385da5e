#include "runtime/workers/descriptor.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "runtime/text/message.h"

namespace elapse::rt {

void throwSystemError(std::string_view action) {
  throw std::runtime_error(joinParts("can't ", action, ": ", std::strerror(errno)));
}

bool writeFully(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return true;
}

Descriptor::~Descriptor() {
  if (isOpen()) close(number_);
}

Descriptor Descriptor::scratch() {
  const char* folder = std::getenv("TMPDIR");
  Descriptor file(
      open(folder != nullptr ? folder : "/tmp", O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (!file.isOpen()) file = Descriptor(memfd_create("elapse", MFD_CLOEXEC));
  if (!file.isOpen()) throwSystemError("make a temporary file");
  return file;
}

std::string Descriptor::readAt(std::uint64_t offset, std::size_t count) const {
  std::string bytes(count, '\0');
  const ssize_t got = pread(number_, bytes.data(), count, static_cast<off_t>(offset));
  if (got < 0) throwSystemError("read a temporary file");
  bytes.resize(static_cast<std::size_t>(got));
  return bytes;
}

void Descriptor::writeAt(std::uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = pwrite(number_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0) throwSystemError("write a temporary file");
    bytes.remove_prefix(static_cast<std::size_t>(count));
    offset += static_cast<std::uint64_t>(count);
  }
}

}  // namespace elapse::rt
