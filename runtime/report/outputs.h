// Where an experiment's results go.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/experiment/options.h"
#include "runtime/workers/descriptor.h"

namespace elapse::rt {

// Throws if standard output can't take it.
void show(std::string_view text);
void showOnError(std::string_view text);

// A file that is replaced whole, so that whatever happens it holds the old contents or the new. A device or a
// pipe is just written to.
class Output {
 public:
  using Write = std::function<void(std::string_view)>;

  // Throws UsageError if it could not be written, and changes nothing.
  explicit Output(const std::string& name);

  const std::string& name() const { return name_; }
  // With links followed.
  const std::string& path() const { return path_; }
  bool isStream() const { return stream_.isOpen(); }

  // For a file that is written as a run goes on, and so cannot be replaced whole.
  Descriptor openEmptied() const;
  void replaceWith(std::string_view contents) const;
  void replaceBy(const std::function<void(const Write&)>& produce) const;
  [[noreturn]] void failWriting() const;

 private:
  Descriptor createBeside(std::string& path) const;

  std::string name_;
  std::string path_;
  Descriptor stream_;
};

struct Outputs {
  // Also refuses a file that is named for two purposes.
  explicit Outputs(const Options& options);

  std::optional<Output> csv, json, html, timeline;
};

}  // namespace elapse::rt
