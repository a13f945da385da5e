// lld's code for link-time optimisation names every target of LLVM, and the Polly plugin. These stand in for
// them, and so keep half of LLVM out of the compiler. See cmake/Llvm.cmake.
#include <llvm/Passes/PassPlugin.h>

extern "C" void initializeAbsentTarget() {}

llvm::PassPluginLibraryInfo getPollyPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "Polly", "absent", [](llvm::PassBuilder&) {}};
}
