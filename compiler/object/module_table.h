#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/object/module_bytes.h"
#include "compiler/syntax/outline.h"

namespace elapse {

// Why a record cannot join a program.
struct Misfit {
  enum class Kind : std::uint8_t { Absent, Changed, SameKeyedExpansion };
  Kind kind = Kind::Changed;
  std::string module;  // The other one.
};

// Turns the modules of one program into records, and records into its modules.
class ModuleTable {
 public:
  ModuleTable(Program& program, Sources& sources) : program_(program), sources_(sources) {}

  // The part of a record that is known before the module is checked.
  static ModuleRecord describe(const ModuleSource& source);
  // Completes `record` for a module that was just checked without errors.
  void record(const Module& module, std::vector<const SourceFile*> files,
              const std::vector<Diagnostic>& warnings, ModuleRecord& record);

  [[nodiscard]] std::optional<Misfit> findMisfit(const ModuleRecord& record) const;
  // Adds a record that fits to the program, and repeats its warnings.
  const Module& install(const ModuleRecord& record, std::vector<const SourceFile*> files,
                        std::vector<Module::Import> imports, Diagnostics& diagnostics);

 private:
  struct Digests {
    Digest interface;
    Digest whole;
  };

  [[nodiscard]] std::vector<ModuleRecord::Dependency> dependenciesOf(const Module& module) const;

  Program& program_;
  Sources& sources_;
  ModuleFiles files_;
  std::map<std::string, Digests> digests_;
};

}  // namespace elapse
