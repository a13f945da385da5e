// Hands out numbered runs as workers become free, and takes their records in the order of their numbers.
#pragma once

#include <functional>
#include <string>

#include "runtime/experiment/run_store.h"
#include "runtime/report/progress.h"
#include "runtime/workers/crew.h"

namespace elapse::rt {

struct Batch {
  std::uint64_t count = 0;
  // If `take` may end it early, no run starts far beyond this or beyond those that have been taken.
  std::uint64_t certainCount = 0;
  std::function<Task(std::uint64_t ordinal)> makeTask;
  // Sees each record as it arrives, before it is stored.
  std::function<void(RunRecord&)> receive;
  // Returns whether more are wanted.
  std::function<bool(const RunRecord&)> take;
};

// Runs those that the store lacks, and returns how many were taken. Throws CtrlC.
std::uint64_t dispatch(const Batch& batch, Crew& crew, RunStore& store, Progress& progress);

}  // namespace elapse::rt
