#include "compiler/backend/child_process.h"

#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

#include "compiler/store/files.h"

namespace elapse {

ChildResult runInChild(const std::function<bool()>& work) {
  const MemoryFile output;
  const MemoryFile complaints;
  // If whoever started the compiler ignores this signal, the child's status would be thrown away.
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t child = fork();
  if (child < 0) throw FileError("start", "a second process");
  if (child == 0) {
    dup2(output.number(), STDOUT_FILENO);
    dup2(complaints.number(), STDERR_FILENO);
    _exit([&]() noexcept { return work() ? 0 : 1; }());
  }
  int status = 1;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return {status == 0, output.contents(), complaints.contents()};
}

}  // namespace elapse
