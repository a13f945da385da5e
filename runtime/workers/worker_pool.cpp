#include "runtime/workers/worker_pool.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "runtime/text/encoding.h"
#include "runtime/text/message.h"

namespace elapse::rt {
namespace {

// Each takes two descriptors, of the 1024 that a process usually may have.
constexpr std::uint64_t kMostWorkers = 480;
constexpr std::size_t kLongestNotes = 4096;

// A worker that may hold foreign state says `LastRecord`, and is replaced.
enum class LetterKind : std::uint8_t { Task, InputWanted, InputReady, Record, LastRecord };

struct Heading {
  std::uint64_t kind;
  std::uint64_t size;
};

struct Letter {
  LetterKind kind;
  std::string body;
};

bool send(int socket, LetterKind kind, std::string_view body = {}) {
  const Heading heading{static_cast<std::uint64_t>(kind), body.size()};
  return writeFully(socket,
                    std::string(reinterpret_cast<const char*>(&heading), sizeof heading).append(body));
}

bool readFully(int socket, char* to, std::size_t count) {
  while (count > 0) {
    const ssize_t got = read(socket, to, count);
    if (got < 0 && errno == EINTR) continue;
    if (got <= 0) return false;
    to += got;
    count -= static_cast<std::size_t>(got);
  }
  return true;
}

// Nothing if the other end has gone.
std::optional<Letter> receive(int socket) {
  Heading heading{};
  if (!readFully(socket, reinterpret_cast<char*>(&heading), sizeof heading)) return std::nullopt;
  Letter message{static_cast<LetterKind>(heading.kind), std::string(heading.size, '\0')};
  if (!readFully(socket, message.body.data(), heading.size)) return std::nullopt;
  return message;
}

// The parent decides what Ctrl-C means, and a worker never outlives it, even after `kill -9`.
void detachWorker(pid_t parent, int errors) {
  std::signal(SIGINT, SIG_IGN);
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(1);
  const Descriptor nothing(open("/dev/null", O_RDWR));
  dup2(nothing.number(), STDIN_FILENO);
  dup2(nothing.number(), STDOUT_FILENO);
  dup2(errors, STDERR_FILENO);
}

[[noreturn]] void work(const ElProgram& program, int socket, const SharedInput& input) noexcept {
  bool isInputReady = input.isLoaded();
  while (const std::optional<Letter> message = receive(socket)) {
    Task task = unpackTask(message->body);
    task.settings.prepareInput = [&] {
      if (!isInputReady && !(send(socket, LetterKind::InputWanted) && receive(socket))) _exit(1);
      isInputReady = true;
      input.connect();
    };
    Replication replication = replicate(program, std::move(task.settings));
    const LetterKind kind = replication.mayLeaveState ? LetterKind::LastRecord : LetterKind::Record;
    std::fflush(nullptr);
    if (!send(socket, kind, pack(recordOf(task, std::move(replication))))) break;
  }
  _exit(0);
}

std::string describeDeath(int status) {
  if (WIFEXITED(status))
    return joinParts("error: foreign code ended the run, with the status ", WEXITSTATUS(status), "\n");
  return joinParts("error: the run was ended by signal ", WTERMSIG(status), " (", strsignal(WTERMSIG(status)),
                   ")\n");
}

std::string takeNotes(const Descriptor& errors) {
  if (lseek(errors.number(), 0, SEEK_CUR) <= 0) return "";
  std::string notes = errors.readAt(0, kLongestNotes);
  if (notes.size() == kLongestNotes) notes = notes.substr(0, notes.rfind('\n')) + "\n...";
  if (!notes.ends_with('\n')) notes += '\n';
  if (ftruncate(errors.number(), 0) != 0) throwSystemError("empty a temporary file");
  lseek(errors.number(), 0, SEEK_SET);
  return repairUtf8(notes);
}

}  // namespace

std::size_t coreCount() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<std::size_t>(CPU_COUNT(&cores)) : 1;
}

WorkerPool::WorkerPool(const ElProgram& program, std::uint64_t jobs, SharedInput& input)
    : program_(program), input_(input), workers_(std::min(jobs, kMostWorkers)) {
  // If whoever started the model ignores this signal, a worker's status would be thrown away.
  std::signal(SIGCHLD, SIG_DFL);
}

WorkerPool::~WorkerPool() {
  for (Worker& worker : workers_) {
    if (worker.process != 0) end(worker);
  }
}

void WorkerPool::start(Worker& worker) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throwSystemError("start a worker");
  worker.socket = Descriptor(ends[0]);
  const Descriptor farEnd(ends[1]);
  if (!worker.errors.isOpen()) worker.errors = Descriptor::scratch();
  std::fflush(nullptr);
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) throwSystemError("start a worker");
  if (child == 0) {
    detachWorker(parent, worker.errors.number());
    work(program_, farEnd.number(), input_);
  }
  worker.process = child;
}

// Returns the status. That of a worker which is dying already does not change.
int WorkerPool::end(Worker& worker) {
  const pid_t process = std::exchange(worker.process, 0);
  kill(process, SIGKILL);
  int status = 0;
  while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

void WorkerPool::assign(const Task& task) {
  Worker& worker = *std::ranges::find_if(workers_, [](const Worker& each) { return !each.ordinal; });
  if (worker.process == 0) start(worker);
  worker.ordinal = task.ordinal;
  // A worker that has gone is noticed in `collect`.
  send(worker.socket.number(), LetterKind::Task, pack(task));
}

std::optional<RunRecord> WorkerPool::hear(Worker& worker) {
  const std::optional<Letter> message = receive(worker.socket.number());
  if (message && message->kind == LetterKind::InputWanted) {
    input_.load();
    send(worker.socket.number(), LetterKind::InputReady);
    return std::nullopt;
  }
  RunRecord record;
  if (message) {
    record = unpackRecord(message->body);
    if (message->kind == LetterKind::LastRecord) end(worker);
  } else {
    record.ordinal = worker.ordinal.value_or(0);
    record.failure = describeDeath(end(worker));
  }
  record.notes = takeNotes(worker.errors);
  worker.ordinal.reset();
  return record;
}

std::vector<RunRecord> WorkerPool::collect(std::chrono::microseconds patience) {
  std::vector<pollfd> requests;
  requests.reserve(workers_.size());
  for (const Worker& worker : workers_)
    requests.push_back({.fd = worker.ordinal ? worker.socket.number() : -1, .events = POLLIN, .revents = 0});
  const auto seconds = std::chrono::floor<std::chrono::seconds>(patience);
  const timespec limit{seconds.count(), std::chrono::nanoseconds(patience - seconds).count()};
  std::vector<RunRecord> records;
  if (ppoll(requests.data(), requests.size(), &limit, nullptr) <= 0) return records;
  for (std::size_t index = 0; index < workers_.size(); ++index) {
    if (requests[index].revents == 0) continue;
    if (std::optional<RunRecord> record = hear(workers_[index])) records.push_back(std::move(*record));
  }
  return records;
}

}  // namespace elapse::rt
