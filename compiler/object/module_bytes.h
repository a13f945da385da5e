// The body of a ModuleRecord.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "compiler/check/program.h"
#include "compiler/object/record.h"
#include "compiler/source/sources.h"

namespace elapse {

// The source files of each module, by its key. Locations name files by their place here and not by path, so a
// module can be used from any folder.
using ModuleFiles = std::map<std::string, std::vector<const SourceFile*>>;

// How a pointer to a symbol is written.
enum class SymbolPlace : std::uint8_t { None, Own, Local, Imported };

// Fills in the record's `body`, `warnings` and `references`. Equal modules give equal bytes.
void writeModule(const Module& module, const std::vector<Diagnostic>& warnings, const ModuleFiles& files,
                 ModuleRecord& record);

struct ReadModule {
  std::unique_ptr<Module> module;  // Without its imports.
  std::vector<Diagnostic> warnings;
};

// The symbols that the record refers to must be in `program`. Throws DamagedData.
ReadModule readModule(const ModuleRecord& record, const Program& program, const ModuleFiles& files,
                      Sources& sources);

}  // namespace elapse
