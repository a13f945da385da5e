#pragma once

#include <cstdint>

namespace llvm {
class Module;
class TargetMachine;
}  // namespace llvm

namespace elapse {

// The last two together do nearly as well as the first, in half the time.
enum class Pipeline : std::uint8_t {
  Complete,
  Inlining,   // Only what needs the whole program.
  Polishing,  // Looks at one function at a time, so threads can share the work.
};

void optimise(llvm::Module& module, llvm::TargetMachine& machine, Pipeline pipeline);

}  // namespace elapse
