#include "runtime/workers/shared_input.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "runtime/workers/ctrl_c.h"

namespace elapse::rt {

std::string readStandardInput() {
  constexpr std::size_t kLargestInput = std::size_t{1} << 30;
  constexpr int kMillisecondsBetweenChecks = 100;
  if (isatty(STDIN_FILENO) != 0)
    writeFully(STDERR_FILENO, "\r\33[KType the input for all runs, and then Ctrl-D.\n");
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  while (bytes.size() <= kLargestInput) {
    throwIfCtrlC();
    pollfd request{.fd = STDIN_FILENO, .events = POLLIN, .revents = 0};
    if (poll(&request, 1, kMillisecondsBetweenChecks) <= 0) continue;
    const ssize_t count = read(STDIN_FILENO, buffer.data(), buffer.size());
    if (count > 0) {
      bytes.append(buffer.data(), static_cast<std::size_t>(count));
    } else if (count == 0) {
      throwIfCtrlC();  // The same key may have ended the program that was writing.
      return bytes;
    } else if (errno != EINTR && errno != EAGAIN) {
      throwSystemError("read standard input");
    }
  }
  throw std::runtime_error(
      "standard input is longer than the 1 GB that runs can share; let the model open a file");
}

void SharedInput::load() {
  if (isLoaded()) return;
  const std::string bytes = source_();
  copy_.writeAt(0, bytes);
  size_ = bytes.size();
}

void SharedInput::connect() const {
  // Opened anew, since a duplicate would share its position with the other workers.
  const Descriptor own(open(("/proc/self/fd/" + std::to_string(copy_.number())).c_str(), O_RDONLY));
  if (!own.isOpen() || dup2(own.number(), STDIN_FILENO) < 0) throwSystemError("share standard input");
}

}  // namespace elapse::rt
