// The side file of a CSV file, which says what experiment its rows belong to.
#pragma once

#include <map>

#include "runtime/report/outputs.h"
#include "runtime/workers/shared_input.h"

namespace elapse::rt {

class Identity {
 public:
  Identity(const Output& csv, const Options& options, SharedInput& input);

  // Throws UsageError unless the side file describes this experiment.
  void requireSame();
  void save();
  // Standard input and data files join the identity once a run has asked for them.
  void admitInputs(const std::vector<std::string>& dataFiles);

 private:
  struct Line {
    std::string text;
    const char* otherwise;  // What differs if the file has another line here.
  };

  std::vector<Line> lines() const;
  void requireSameFiles(std::string_view lines);
  [[noreturn]] void refuseBecause(std::string_view difference) const;

  const Output& csv_;
  const Options& options_;
  SharedInput& input_;
  Output file_;
  std::map<std::string, std::string> digestsOfFiles_;
  bool hasSavedInput_ = false;
};

}  // namespace elapse::rt
