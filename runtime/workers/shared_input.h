// Standard input, read once and given whole to each run. It is read only when a run asks for it, so a model
// that reads nothing never waits for a terminal or for a pipe that stays open.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "runtime/workers/descriptor.h"

namespace elapse::rt {

// To its end. Throws CtrlC if a signal comes first.
std::string readStandardInput();

class SharedInput {
 public:
  explicit SharedInput(std::function<std::string()> source = readStandardInput)
      : source_(std::move(source)) {}

  // Does nothing the second time. Workers see the bytes even if they were forked earlier.
  void load();
  bool isLoaded() const { return size_.has_value(); }
  std::string bytes() const { return copy_.readAt(0, size_.value_or(0)); }

  // Makes the copy this process's standard input, from its start.
  void connect() const;

 private:
  std::function<std::string()> source_;
  Descriptor copy_ = Descriptor::scratch();
  std::optional<std::size_t> size_;
};

}  // namespace elapse::rt
