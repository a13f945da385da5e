// The file of `--csv`. Each row is appended as its run finishes, so that none is lost, and all are put in
// order at the end.
#pragma once

#include "runtime/experiment/run_store.h"
#include "runtime/report/csv_layout.h"
#include "runtime/report/identity.h"

namespace elapse::rt {

class CsvJournal {
 public:
  // Under `--resume` it puts the finished rows in `store`, or throws UsageError and changes nothing.
  CsvJournal(const Output& file, const Options& options, RunStore& store, SharedInput& input);

  // Before the record is stored.
  void append(const RunRecord& record);
  void finish(std::uint64_t replications);

 private:
  void recover(std::string_view text);
  // With the stored runs of the first replications, one scenario after another.
  void rewrite(std::uint64_t replications);
  void reopen();

  const Output& file_;
  const Options& options_;
  RunStore& store_;
  std::optional<CsvLayout> layout_;
  std::optional<Identity> identity_;  // Absent for a stream, which gets the finished table only.
  Descriptor end_;
};

}  // namespace elapse::rt
