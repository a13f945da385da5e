#pragma once

#include "compiler/import/graph.h"

namespace elapse::viskit {

// Writes the assembly's values as parameters for the preamble, and the rest as `main`. The graphs come first.
void writeAssembly(Model& model, const Element& assembly, SourceWriter& parameters, SourceWriter& main);

}  // namespace elapse::viskit
