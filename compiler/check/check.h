#pragma once

#include "compiler/check/expander.h"
#include "compiler/check/program.h"
#include "compiler/source/sources.h"
#include "compiler/syntax/outline.h"

namespace elapse {

class Observer;
struct Transcript;

struct CheckContext {
  Program& program;
  Sources& sources;
  Diagnostics& diagnostics;
  Expander& expander;
  Transcript* transcript = nullptr;  // Filled in, if there is one.
  Observer* observer = nullptr;
};

// Parses, expands and checks one module, as the last of the program. What it imports must be there already.
const Module& checkModule(ModuleSource source, std::vector<Module::Import> imports,
                          const CheckContext& context);

}  // namespace elapse
