// The parts of the checker, and the state that they share while one module is checked.
#pragma once

#include "compiler/check/check.h"
#include "compiler/check/definitions.h"
#include "compiler/check/names.h"
#include "compiler/check/preamble.h"
#include "compiler/check/routines.h"

namespace elapse {

struct ModuleChecker {
  ModuleChecker(Module& checked, const CheckContext& context);

  void check(ModuleSource source);

  // The module's own symbol, to be changed; null for an imported one.
  template <class T>
  T* edit(const T* symbol) {
    if (symbol == nullptr || symbol->module != &module) return nullptr;
    return static_cast<T*>(module.symbols[symbol->index].get());
  }
  // A routine that the compiler writes itself.
  Routine& makeHiddenRoutine(std::string name, Location location, std::vector<Type> given, Type result = {});
  // Records that the checked code rests on more than the public side of the symbol's module.
  void dependOn(const Symbol& symbol);

  Program& program;
  Module& module;
  Sources& sources;
  Diagnostics& diagnostics;
  Expander& expander;
  Transcript* transcript;
  Dialect dialect;
  Names names;
  Preamble preamble;
  Routines routines;
  Definitions definitions;
};

// Gives a variable another value until the end of a block.
template <class T>
class ScopedValue {
 public:
  ScopedValue(T& variable, T value)
      : variable_(variable), saved_(std::exchange(variable, std::move(value))) {}
  ScopedValue(const ScopedValue&) = delete;
  ScopedValue& operator=(const ScopedValue&) = delete;
  ~ScopedValue() { variable_ = std::move(saved_); }

 private:
  T& variable_;
  T saved_;
};

inline bool isTextual(Type type) { return type.is(Mode::Text) || type.is(Mode::Alpha); }

// "1 argument", "2 arguments".
std::string counted(std::size_t count, std::string_view noun);
// "an integer", "a Ship reference", "a 2-dimensional text array".
std::string describe(Type type);

}  // namespace elapse
