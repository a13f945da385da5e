// The standard library is installed already checked, so that a first run is as quick as a later one.
#pragma once

#include <optional>

#include "compiler/driver/module_cache.h"

namespace elapse {

// Nothing unless the file is the library's, with the text that this compiler checked.
std::optional<CachedModule> findCheckedLibraryModule(const std::string& key, const SourceFile& file,
                                                     const Installation& installation);

// A step of Elapse's own build. Gives an exit status.
int checkLibrary(const Installation& installation);

}  // namespace elapse
