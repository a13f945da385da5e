#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>

#include "compiler/lsp/analyser.h"
#include "compiler/store/files.h"

namespace elapse::lsp {

// One analysis, made in a copy of this process that has no way to the editor. Whatever a definition prints,
// breaks or leaks ends with that copy, and so does a check that an edit has overtaken.
class Job {
 public:
  explicit Job(const Assignment& assignment);  // Throws FileError.
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  [[nodiscard]] const std::string& document() const { return document_; }
  // Readable when `collect` has something to do.
  [[nodiscard]] int descriptor() const { return results_.number(); }
  // Never waits. If the process died or ran out of time, the analysis is an error that says so.
  std::optional<Analysis> collect();

 private:
  std::string document_;
  std::chrono::steady_clock::time_point deadline_;
  Descriptor results_;
  std::string bytes_;
  pid_t process_ = -1;
};

// An analysis that holds nothing but this error.
Analysis failedAnalysis(const std::string& document, const std::string& cause);

}  // namespace elapse::lsp
