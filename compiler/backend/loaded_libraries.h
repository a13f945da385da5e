#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "compiler/backend/native_code.h"
#include "compiler/lower/lower.h"

namespace elapse {

// Native code for the bodies of definitions. It is made into shared libraries, so that its constructors and
// thread-local data work as they do in a model. Its data lasts as long as this object.
class LoadedLibraries {
 public:
  LoadedLibraries(const Program& program, NativeCode& nativeCode, Inputs& inputs, Diagnostics& diagnostics)
      : program_(program), nativeCode_(nativeCode), inputs_(inputs), diagnostics_(diagnostics) {}

  // The addresses of those routines that are linked and not looked up at run time. Nothing after errors.
  std::optional<std::vector<RuntimeSymbol>> resolve(const ForeignNeeds& needs);
  // Connects those that have been loaded since the last call. The run must be executing.
  void connect();

 private:
  struct Library {
    MemoryFile file;  // Kept open, since the system tells libraries apart by their paths.
    std::unique_ptr<void, int (*)(void*)> handle;
  };

  bool load(const std::vector<const Routine*>& needed, const std::string& facts);
  [[nodiscard]] void* find(const Routine& routine) const;

  const Program& program_;
  NativeCode& nativeCode_;
  Inputs& inputs_;
  Diagnostics& diagnostics_;
  std::vector<Library> libraries_;
  std::deque<std::pair<void*, void*>> unconnected_;  // Each `connect` and `disconnect`.
};

}  // namespace elapse
