#pragma once

#include <string_view>

namespace llvm {
class Module;
}

namespace elapse {

// Gives `module` the bodies of the runtime's hot functions that it calls, for inlining only. Calls that stay
// go to the runtime library, which also keeps all the state.
void importRuntime(llvm::Module& module, std::string_view bitcode);

}  // namespace elapse
