#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/backend/linker.h"
#include "compiler/check/program.h"
#include "compiler/lower/lower.h"
#include "compiler/store/files.h"
#include "compiler/store/inputs.h"

namespace elapse {

// The C sources, objects and archives that foreign routines are in, and those named on the command line.
class NativeCode {
 public:
  NativeCode(std::vector<std::string> namedFiles, std::vector<std::string> headerFolders,
             const Installation& installation, Diagnostics& diagnostics)
      : namedFiles_(std::move(namedFiles)),
        headerFolders_(std::move(headerFolders)),
        installation_(installation),
        diagnostics_(diagnostics) {}

  // Gets the named files and those of the routines ready to link, and checks the headers that they were
  // compiled with. Nothing after errors.
  std::optional<std::vector<Connector>> prepare(const ForeignNeeds& needs, Inputs& inputs);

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
    Connector connector;
    std::string facts;
  };
  using Files = std::map<std::string, Location>;

  Files filesOf(const std::vector<const Routine*>& routines, Inputs& inputs) const;
  void adopt(std::string code, Prepared& prepared) const;
  const Prepared& prepare(const std::string& path, Location mention);
  void compileC(const std::string& path, Location mention, Prepared& prepared);
  void explain(const LinkResult& failure, const std::vector<const Routine*>& routines, const Files& files);

  std::vector<std::string> namedFiles_;
  std::vector<std::string> headerFolders_;
  const Installation& installation_;
  Diagnostics& diagnostics_;
  std::map<std::string, Prepared> prepared_;
};

}  // namespace elapse
