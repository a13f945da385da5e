// The entries of type ElDatum in runtime/inspect/table.h.
#pragma once

#include "compiler/lower/dwarf.h"

namespace elapse {

// Null for what the debugger has nothing to say about.
llvm::Constant* datumEntry(Unit& unit, const NamedDatum& datum);
llvm::Constant* datumEntry(Unit& unit, const ShownLocal& local);

// For `ElDatum::owner` and `ElAncestor::id`.
std::int64_t idOf(const Hierarchy& hierarchy, const Class& type);

}  // namespace elapse
