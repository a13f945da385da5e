// Where the debugger's commands come from.
#pragma once

#include <optional>
#include <string>

#include "runtime/workers/descriptor.h"

namespace elapse::rt {

class Console {
 public:
  // "" is standard input. Throws UsageError.
  explicit Console(const std::string& path);

  bool isTerminal() const { return isTerminal_; }
  // Shows the prompt, and the command too unless it is being typed. Nothing at the end of the input.
  // Throws a Complaint for a line that is too long.
  std::optional<std::string> readCommand() const;

 private:
  Descriptor file_;
  int number_;
  bool isTerminal_;
};

}  // namespace elapse::rt
