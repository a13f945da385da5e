#pragma once

#include <string>

#include "compiler/check/transcript.h"

namespace elapse {

// The whole program as the source of one module, with every use of a definition expanded. The transcript must
// cover each module but the built-in one.
std::string listProgram(const Program& program, const Transcript& transcript);

}  // namespace elapse
