// Worker processes on this machine. Each makes one run after another, so a crash in foreign code loses only
// the run that caused it.
#pragma once

#include <sys/types.h>

#include "runtime/workers/crew.h"
#include "runtime/workers/shared_input.h"

namespace elapse::rt {

// Those that this process may run on.
std::size_t coreCount();

class WorkerPool final : public Crew {
 public:
  // A worker is started when there is first a task for it.
  WorkerPool(const ElProgram& program, std::uint64_t jobs, SharedInput& input);
  ~WorkerPool() override;

  std::size_t size() const override { return workers_.size(); }
  void assign(const Task& task) override;
  std::vector<RunRecord> collect(std::chrono::microseconds patience) override;

 private:
  struct Worker {
    pid_t process = 0;
    Descriptor socket;
    Descriptor errors;                     // Its standard error.
    std::optional<std::uint64_t> ordinal;  // Of the run that it is making.
  };

  void start(Worker& worker);
  static int end(Worker& worker);
  std::optional<RunRecord> hear(Worker& worker);

  const ElProgram& program_;
  SharedInput& input_;
  std::vector<Worker> workers_;
};

}  // namespace elapse::rt
