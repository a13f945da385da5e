// What a worker is asked and what it answers, and their form as bytes. Both ends are the same executable.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/experiment/replication.h"

namespace elapse::rt {

struct Task {
  std::uint64_t ordinal = 0;  // The place of the run in its experiment.
  RunSettings settings;
  bool keepsHistograms = false;
};

struct RunRecord {
  std::uint64_t ordinal = 0;
  std::string failure;  // Its whole text; empty if the run finished.
  int status = 0;       // Of `stop`.
  std::string notes;    // The start of what it wrote to standard error.
  Findings findings;
};

// A run that failed keeps no findings but its files.
RunRecord recordOf(const Task& task, Replication replication);

std::string pack(const Task& task);
std::string pack(const RunRecord& record);
Task unpackTask(std::string_view bytes);
RunRecord unpackRecord(std::string_view bytes);

}  // namespace elapse::rt
