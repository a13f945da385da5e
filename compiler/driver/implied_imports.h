// Some programs use a part of the standard library without importing it, as if it were built in. The library
// itself says which words give that away, in its file `implied-imports.txt`.
#pragma once

#include "compiler/driver/workspace.h"
#include "compiler/syntax/outline.h"

namespace elapse {

void addImpliedImports(ModuleSource& module, Workspace& workspace);

// Likewise `forgotten-imports.txt` says which syntax errors, from `firstMessage` on, an import would mend.
void suggestImports(const std::vector<const SourceFile*>& files, std::size_t firstMessage,
                    Workspace& workspace);

}  // namespace elapse
