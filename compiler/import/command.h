#pragma once

#include <string>
#include <vector>

#include "compiler/source/diagnostics.h"
#include "compiler/source/sources.h"

namespace elapse::viskit {

// The Elapse source for these Viskit files; it means nothing if an error was reported. With no assembly among
// them, it is a subsystem of that name.
std::string translate(const std::vector<std::string>& paths, const std::string& subsystem, Sources& sources,
                      Diagnostics& diagnostics);

// `arguments` are those after `import`. Throws UsageError or FileError.
int runImport(const std::vector<std::string>& arguments);

}  // namespace elapse::viskit
