// Checked subsystems, kept under the text of their source.
#pragma once

#include <optional>

#include "compiler/driver/workspace.h"
#include "compiler/object/record.h"

namespace elapse {

struct CachedModule {
  ModuleRecord record;
  Inputs inputs;             // What its definitions read.
  bool standsAlone = false;  // Its one file holds nothing else, so the file need not even be lexed.
};

// Nothing if an input has changed. Whether it fits the modules that it imports is still to be seen.
std::optional<CachedModule> findCachedModule(const std::string& key,
                                             const std::vector<const SourceFile*>& files,
                                             const Workspace& workspace);
void storeCachedModule(const CachedModule& module, const std::vector<const SourceFile*>& files,
                       const Workspace& workspace);

}  // namespace elapse
