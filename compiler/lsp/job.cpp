#include "compiler/lsp/job.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

namespace elapse::lsp {
namespace {

// Each use of a definition has a limit of its own. This one is for many slow uses, and for one that is stuck.
constexpr std::chrono::seconds kTimeBesideDefinitions(60);

[[noreturn]] void workInCopy(const Assignment& assignment, int results) noexcept {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const int nowhere = open("/dev/null", O_RDWR);
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (dup2(nowhere, standard) < 0) _exit(1);
  }
  const auto deliver = [results](const Analysis& analysis) {
    _exit(writeAll(results, toBytes(analysis)) ? 0 : 1);
  };
  try {
    analyse(assignment, deliver);
  } catch (const std::exception& error) {
    deliver(failedAnalysis(assignment.document, error.what()));
  }
  _exit(1);
}

}  // namespace

Job::Job(const Assignment& assignment)
    : document_(assignment.document),
      deadline_(std::chrono::steady_clock::now() + assignment.options.definitionTimeLimit +
                kTimeBesideDefinitions) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw FileError("make", "a pipe");
  results_ = Descriptor(ends[0]);
  const Descriptor theirs(ends[1]);
  fcntl(results_.number(), F_SETFL, O_NONBLOCK);
  process_ = fork();
  if (process_ < 0) throw FileError("start", "a second process");
  if (process_ == 0) workInCopy(assignment, theirs.number());
  setpgid(process_, process_);
}

// The group holds any linker or C compiler that the check has started.
Job::~Job() {
  kill(-process_, SIGKILL);
  kill(process_, SIGKILL);
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<Analysis> Job::collect() {
  std::array<char, 1 << 16> chunk;
  ssize_t count = 0;
  while ((count = read(results_.number(), chunk.data(), chunk.size())) > 0)
    bytes_.append(chunk.data(), static_cast<std::size_t>(count));
  if (count < 0) {
    if (std::chrono::steady_clock::now() < deadline_) return std::nullopt;
    return failedAnalysis(document_, "it took too long; `--definition-time SECONDS` allows more");
  }
  try {
    Analysis analysis;
    Reader{bytes_}(analysis);
    if (!analysis.files.empty()) return analysis;
  } catch (const DamagedData&) {
    bytes_.clear();
  }
  return failedAnalysis(document_, "it ended early; foreign code in a definition can cause that");
}

Analysis failedAnalysis(const std::string& document, const std::string& cause) {
  Analysis analysis{{{document}}};
  analysis.files.front().problems.push_back(
      {{}, Problem::Level::Error, "check-failed", "the check failed: " + cause});
  return analysis;
}

}  // namespace elapse::lsp
