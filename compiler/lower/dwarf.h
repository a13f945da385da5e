// The DWARF of a program that is built with -g. Only the modeller's routines have any, so code that is
// inlined from a library counts as the line that used it, and gdb steps over the rest.
#pragma once

#include <llvm/IR/DIBuilder.h>

#include "compiler/link/named_data.h"
#include "compiler/lower/unit.h"

namespace elapse {

// A local that a debugger can see, and its distance from the routine's ElCall.
struct ShownLocal {
  const Variable* variable;
  std::int64_t offset;
};

class Dwarf {
 public:
  explicit Dwarf(Unit& unit);

  // `callHolder` is a slot that holds the address of the ElCall.
  void describeRoutine(llvm::Function& function, const Routine& routine,
                       const std::vector<ShownLocal>& locals, llvm::Instruction& callHolder);
  void finish(const std::vector<NamedDatum>& data);

 private:
  llvm::DIFile* fileOf(Location location);
  llvm::DIType* typeOf(Type type, bool isLocal = false);
  llvm::DIType* structure(const std::string& name, std::int64_t bytes,
                          const std::vector<std::tuple<std::string, llvm::DIType*, std::int64_t>>& members);
  llvm::DIType* openArrayOf(llvm::DIType* element);
  void describeGlobal(const NamedDatum& datum, const Variable& variable);
  void describeClass(const Class& type, const std::vector<NamedDatum>& data);

  Unit& unit_;
  llvm::DIBuilder builder_;
  std::string folder_;
  llvm::DICompileUnit* compileUnit_;
};

}  // namespace elapse
