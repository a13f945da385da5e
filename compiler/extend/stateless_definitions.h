// Most of the standard library's definitions only work on text, and keep nothing between uses. Their code is
// the same for every module, so it is compiled once for all, and no subsystem is initialised for it.
#pragma once

#include <map>
#include <optional>

#include "compiler/backend/jit.h"

namespace elapse {

class StatelessDefinitions {
 public:
  StatelessDefinitions(const Program& program, NativeCode& nativeCode, Diagnostics& diagnostics)
      : program_(program), nativeCode_(nativeCode), diagnostics_(diagnostics) {}

  // Null for a definition of another kind. The entry can run in any rt::Run.
  Jit::Entry entryOf(const Definition& definition, KeptCode& keptCode, const Jit::Permission& mayRun);
  // For a run of nothing but these, once there is an entry.
  [[nodiscard]] const ElProgram& runtimeProgram() const { return jit_.value().runtimeProgram(); }

 private:
  const Program& program_;
  NativeCode& nativeCode_;
  Diagnostics& diagnostics_;
  Inputs noInputs_;
  std::map<const Definition*, Jit::Entry> entries_;
  std::optional<Jit> jit_;
};

}  // namespace elapse
