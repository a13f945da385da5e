// Some programs use a part of the standard library without importing it, as if it were built in. The library
// itself says which words give that away, in its file `implied-imports.txt`.
#pragma once

#include "compiler/driver/workspace.h"
#include "compiler/syntax/outline.h"

namespace elapse {

void addImpliedImports(ModuleSource& module, Workspace& workspace);

}  // namespace elapse
