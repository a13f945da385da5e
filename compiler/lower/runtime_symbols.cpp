#include "compiler/lower/lower.h"
#include "runtime/interface.h"

namespace elapse {

std::vector<RuntimeSymbol> runtimeSymbols() {
  return {
      {"el_shared", &el_shared},
#define EL_FUNCTION(effect, result, name, parameters) {#name, reinterpret_cast<void*>(&(name))},
#include "runtime/interface.def"
#undef EL_FUNCTION
  };
}

}  // namespace elapse
