// The ElCatalog, through which an experiment finds a program's statistics.
#pragma once

#include "compiler/lower/unit.h"

namespace elapse {

// Of a whole program.
llvm::Constant* defineCatalog(Unit& unit);

}  // namespace elapse
