#pragma once

#include <optional>

#include "compiler/source/diagnostics.h"
#include "compiler/syntax/prototype.h"

namespace elapse::syntax {

// `tokens` run from `statement`, `macro` or `declaration` up to and including `definition`. Nothing if the
// notation is faulty, which is then reported.
std::optional<Prototype> readPrototype(const Tokens& tokens, Diagnostics& diagnostics);

}  // namespace elapse::syntax
