// Whoever makes the runs of an experiment: this process, worker processes, or the ranks of a cluster.
#pragma once

#include <chrono>
#include <vector>

#include "runtime/workers/messages.h"

namespace elapse::rt {

class Crew {
 public:
  Crew() = default;
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  virtual ~Crew() = default;

  // How many runs it can make at a time. No more tasks than this may be outstanding.
  virtual std::size_t size() const = 0;
  virtual void assign(const Task& task) = 0;
  // The runs that have ended. It waits for one, but no longer than `patience`, or than until a signal comes.
  virtual std::vector<RunRecord> collect(std::chrono::microseconds patience) = 0;
};

}  // namespace elapse::rt
