// The executables that `elapse run` keeps. Each is stored with the inputs that it was made from.
#pragma once

#include <string>

#include "compiler/command/options.h"
#include "compiler/store/cache.h"
#include "compiler/store/inputs.h"
#include "compiler/store/installation.h"

namespace elapse {

class CachedModel {
 public:
  CachedModel(const Options& options, const Installation& installation, const Cache& cache);

  // Repeats the warnings and becomes the model. Returns only if there is none that is up to date.
  void runIfCurrent() const;
  void store(const std::string& executable, const Inputs& inputs, const std::string& warnings) const;

 private:
  const Options& options_;
  const Cache& cache_;
  Digest key_;
};

// Replaces this process with the model. Throws FileError if it cannot.
[[noreturn]] void becomeModel(const std::string& executable, const Options& options);

// Replaces this process with the program in `file`. Returns only if it cannot.
void becomeProgram(const Descriptor& file, std::vector<std::string> arguments);

}  // namespace elapse
