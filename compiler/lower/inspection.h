// All that -g adds to a program: its DWARF, and the tables of runtime/inspect/table.h.
#pragma once

#include <llvm/ADT/SetVector.h>

#include "compiler/lower/dwarf.h"
#include "runtime/inspect/table.h"

namespace elapse {

class Inspection {
 public:
  explicit Inspection(Unit& unit);

  Dwarf& dwarf() { return dwarf_; }
  // An ElScope.
  llvm::Constant* scopeOf(const Routine& routine, const std::vector<ShownLocal>& locals);
  // Makes an ElInspectedSite of an ElSite. `scope` may be null.
  llvm::Constant* extend(llvm::Constant* site, llvm::Constant* scope, ElSiteRole role);
  void noteSource(const SourceFile& file) { sources_.insert(&file); }
  // Defines the ElInspection, once all the routines have been emitted, and has `main` hand it over.
  void finish();

 private:
  using Constants = std::vector<llvm::Constant*>;

  llvm::Constant* table(const Constants& entries);
  llvm::Constant* classEntry(const Class& type);

  Unit& unit_;
  Dwarf dwarf_;
  std::vector<NamedDatum> data_;
  std::unordered_set<const Symbol*> named_;
  llvm::DenseMap<llvm::Constant*, llvm::Constant*> sites_;
  Constants lines_;
  llvm::SetVector<const SourceFile*> sources_;
};

}  // namespace elapse
