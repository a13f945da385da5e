#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/backend/linker.h"
#include "compiler/check/program.h"
#include "compiler/store/files.h"
#include "compiler/store/inputs.h"

namespace elapse {

// The C sources, objects and archives that foreign routines are in, and those named on the command line.
class NativeCode {
 public:
  NativeCode(std::vector<std::string> namedFiles, const Installation& installation, Diagnostics& diagnostics)
      : namedFiles_(std::move(namedFiles)), installation_(installation), diagnostics_(diagnostics) {}

  // Links `arguments` with the named files and those of `routines`, which become `inputs`. Nothing after
  // errors.
  std::optional<std::string> linkWith(LinkProduct product, std::vector<std::string> arguments,
                                      const std::vector<const Routine*>& routines, Inputs& inputs);

  void reportMissing(const Routine& routine);

  // The file of the routine, if it is to be linked statically.
  static std::optional<std::string> fileOf(const Routine& routine);

 private:
  struct Prepared {
    std::optional<MemoryFile> code;  // Absent after errors.
    Inputs inputs;
  };

  const Prepared& prepare(const std::string& path, Location mention);
  void compileC(const std::string& path, Location mention, Prepared& prepared);
  void explain(const LinkResult& failure, const std::vector<const Routine*>& routines,
               const std::map<std::string, Location>& files);

  std::vector<std::string> namedFiles_;
  const Installation& installation_;
  Diagnostics& diagnostics_;
  std::map<std::string, Prepared> prepared_;
};

}  // namespace elapse
