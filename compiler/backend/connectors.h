// Several native files of one program can each have a `connect`, and the C library has one too.
#pragma once

#include <string>

#include "compiler/lower/lower.h"

namespace elapse {

// Gives the `connect` and `disconnect` of an object or archive new names that end in `suffix`. Damaged code
// is left for the linker to refuse.
Connector renameConnector(std::string& code, const std::string& suffix);

}  // namespace elapse
