// The columns of an experiment's CSV file: the parameters that were set, `replication`, and the results.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "runtime/experiment/options.h"
#include "runtime/workers/messages.h"

namespace elapse::rt {

class CsvLayout {
 public:
  explicit CsvLayout(const Options& options);

  // Gives each result a column, and returns whether the header has changed. Results stand in the order in
  // which they appear in the first run that has them, in whatever order the runs are admitted.
  bool admit(const RunRecord& record);

  std::string header() const;
  std::string row(const RunRecord& record) const;

  // The headings before those of the results, as they are read back.
  const std::vector<std::string>& leadingHeadings() const { return leading_; }
  std::string resultNamed(std::string_view heading) const;

 private:
  using Appearance = std::pair<std::uint64_t, std::size_t>;  // An ordinal, and a position in that run.
  struct Column {
    Appearance first;
    std::size_t position = SIZE_MAX;
  };

  bool wouldClash(std::string_view name) const;

  const Options& options_;
  std::vector<std::string> leading_;
  std::unordered_map<std::string, Column> columns_;
  std::vector<std::string> names_;  // By position.
};

// Spelled as both pandas and R read it.
std::string csvNumber(double value);
std::optional<double> parseCsvNumber(std::string_view cell);

}  // namespace elapse::rt
