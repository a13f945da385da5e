#include "runtime/workers/cluster.h"

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <deque>
#include <string_view>
#include <thread>

#include "runtime/workers/mpi_bridge.h"
#include "runtime/workers/worker_pool.h"

namespace elapse::rt {
namespace {

using std::chrono::microseconds;

// The last byte of a message. Rank 0 sends Jobs, Task, Input and Dismissal. The body of Trouble is an error.
enum class Kind : char { Jobs, Task, InputWanted, Input, Record, Trouble, Dismissal, Farewell };

struct Message {
  int sender = 0;
  Kind kind = Kind::Task;
  std::string body;
};

void send(int rank, Kind kind, std::string body = {}) {
  body += static_cast<char>(kind);
  el_mpi_send(rank, body.data(), static_cast<int>(body.size()));
}

std::optional<Message> receiveIfAny() {
  Message message;
  const int size = el_mpi_peek(&message.sender);
  if (size < 0) return std::nullopt;
  message.body.resize(static_cast<std::size_t>(size));
  el_mpi_receive(message.sender, message.body.data(), size);
  message.kind = static_cast<Kind>(message.body.back());
  message.body.pop_back();
  return message;
}

// MPI's own waits spin, on the core that the rank's worker needs. So ranks look, and pause for longer and
// longer while there is nothing.
class Pause {
 public:
  microseconds next() { return length_ = std::min(length_ * 5 / 4, kLongest); }

 private:
  static constexpr microseconds kLongest{2000};
  microseconds length_{20};
};

Message awaitMessage() {
  for (Pause pause;; std::this_thread::sleep_for(pause.next())) {
    if (std::optional<Message> message = receiveIfAny()) return std::move(*message);
  }
}

class ClusterCrew final : public Crew {
 public:
  ClusterCrew(const ElProgram& program, int ranks, std::uint64_t jobs, SharedInput& input)
      : input_(input), local_(program, jobs, input), size_(local_.size() * static_cast<std::size_t>(ranks)) {
    for (int rank = 1; rank < ranks; ++rank) send(rank, Kind::Jobs, std::to_string(local_.size()));
    for (std::size_t job = 0; job < local_.size(); ++job) {
      for (int rank = 1; rank < ranks; ++rank) freeRanks_.push_back(rank);
    }
  }

  std::size_t size() const override { return size_; }

  void assign(const Task& task) override {
    if (freeRanks_.empty()) return local_.assign(task);
    send(freeRanks_.front(), Kind::Task, pack(task));
    freeRanks_.pop_front();
  }

  std::vector<RunRecord> collect(microseconds patience) override {
    std::vector<RunRecord> records;
    Pause pause;
    for (microseconds wait{0}; records.empty() && patience >= wait; patience -= wait, wait = pause.next()) {
      records = local_.collect(wait);
      while (std::optional<Message> message = receiveIfAny()) hear(*message, records);
    }
    return records;
  }

 private:
  void hear(const Message& message, std::vector<RunRecord>& records) {
    if (message.kind == Kind::Trouble)
      throw std::runtime_error("rank " + std::to_string(message.sender) + " " + message.body);
    if (message.kind == Kind::InputWanted) {
      input_.load();
      return send(message.sender, Kind::Input, input_.bytes());
    }
    records.push_back(unpackRecord(message.body));
    freeRanks_.push_back(message.sender);
  }

  SharedInput& input_;
  WorkerPool local_;
  std::size_t size_;
  std::deque<int> freeRanks_;  // Once for each idle worker.
};

struct Dismissed {};

Message unlessDismissed(Message message) {
  if (message.kind == Kind::Dismissal) throw Dismissed{};
  return message;
}

[[noreturn]] void makeRuns(const ElProgram& program) {
  std::deque<std::string> tasks;
  SharedInput input([&tasks] {
    send(0, Kind::InputWanted);
    while (true) {
      Message message = unlessDismissed(awaitMessage());
      if (message.kind == Kind::Input) return std::move(message.body);
      tasks.push_back(std::move(message.body));
    }
  });
  WorkerPool pool(program, std::stoull(unlessDismissed(awaitMessage()).body), input);
  Pause pause;
  while (true) {
    while (std::optional<Message> message = receiveIfAny())
      tasks.push_back(unlessDismissed(std::move(*message)).body);
    for (; !tasks.empty(); tasks.pop_front()) pool.assign(unpackTask(tasks.front()));
    for (const RunRecord& record : pool.collect(pause.next())) {
      send(0, Kind::Record, pack(record));
      pause = {};
    }
  }
}

}  // namespace

Cluster::Cluster() {
  if (el_mpi_join != nullptr) el_mpi_join(&rank_, &size_);
}

Cluster::~Cluster() {
  if (el_mpi_leave == nullptr) return;
  if (isConductor()) {
    for (int rank = 1; rank < size_; ++rank) send(rank, Kind::Dismissal);
    for (int staying = size_ - 1; staying > 0;) staying -= awaitMessage().kind == Kind::Farewell ? 1 : 0;
  }
  el_mpi_leave();
}

bool Cluster::isCutOff() const {
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return el_mpi_join != nullptr && size_ == 1 && tasks != nullptr && std::string_view(tasks) != "1";
}

std::unique_ptr<Crew> Cluster::makeCrew(const ElProgram& program, std::optional<std::uint64_t> jobs,
                                        SharedInput& input) const {
  if (size_ == 1) return std::make_unique<WorkerPool>(program, jobs.value_or(coreCount()), input);
  return std::make_unique<ClusterCrew>(program, size_, jobs.value_or(1), input);
}

void Cluster::serve(const ElProgram& program) {
  std::signal(SIGINT, SIG_IGN);
  try {
    makeRuns(program);
  } catch (const Dismissed&) {
    return send(0, Kind::Farewell);
  } catch (const std::exception& error) {
    send(0, Kind::Trouble, error.what());
  }
  while (awaitMessage().kind != Kind::Dismissal) {
  }
  send(0, Kind::Farewell);
}

}  // namespace elapse::rt
