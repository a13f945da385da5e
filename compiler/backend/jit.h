#pragma once

#include <functional>
#include <memory>

#include "compiler/backend/kept_code.h"
#include "compiler/backend/native_code.h"
#include "compiler/lower/lower.h"

struct ElProgram;

namespace elapse {

// Compiles the bodies of definitions into this process, while the program's last module is being checked.
class Jit {
 public:
  using Entry = void (*)();
  using Permission = std::function<bool(const Routine&)>;

  // The native code that the bodies reach becomes `inputs`.
  Jit(const Program& program, Subsystems subsystems, NativeCode& nativeCode, Inputs& inputs,
      Diagnostics& diagnostics);
  Jit(const Jit&) = delete;
  Jit& operator=(const Jit&) = delete;
  ~Jit();

  // Null after errors, and from the first body that reaches a routine which `mayRun` refuses.
  Entry compile(const Definition& definition, KeptCode& keptCode, const Permission& mayRun);
  // Connects the native code that is new. It goes before an entry, in the same run.
  void connect();
  // These are meaningful once a definition has been compiled.
  [[nodiscard]] const ElProgram& runtimeProgram() const;
  [[nodiscard]] bool reachesForeignCode() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace elapse
