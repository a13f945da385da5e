// The command line of a built model.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "runtime/interface.h"
#include "runtime/run/host.h"

namespace elapse::rt {

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Options {
  bool wantsHelp = false;
  RunSettings settings;
};

// `words` are those after the model's name. Throws UsageError.
Options parseOptions(const ElProgram& program, std::span<const char* const> words);

std::string helpText(const ElProgram& program, std::string_view modelName);

}  // namespace elapse::rt
