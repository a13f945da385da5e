// Tells of the runs that failed or had something to say, without flooding the terminal.
#pragma once

#include "runtime/report/progress.h"
#include "runtime/report/report.h"
#include "runtime/workers/messages.h"

namespace elapse::rt {

class Incidents {
 public:
  explicit Incidents(Report& report) : report_(report) {}

  void add(const RunRecord& record, Progress& progress);
  // Adds the totals to the report's remarks.
  void conclude();

  bool hasFailures() const { return failures_ != 0; }

 private:
  std::string commandFor(std::uint64_t ordinal) const;
  std::string failureText(const RunRecord& record) const;

  Report& report_;
  std::uint64_t runs_ = 0;
  std::uint64_t failures_ = 0;
  std::uint64_t runsWithNotes_ = 0;
  std::uint64_t missedWarmUps_ = 0;
  std::uint64_t files_ = 0;
  std::string firstFile_;
};

}  // namespace elapse::rt
