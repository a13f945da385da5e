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

// For a model that uses much of the library, thrift saves a quarter of the time to compile, and adds about a
// twentieth to the time to run. In a large program, inlining may hardly add to the code.
enum class Effort : std::uint8_t { Lavish, Thrifty, Frugal };

// By the size of the whole program, with the runtime's bitcode.
Effort effortFor(llvm::Module& module);

void optimise(llvm::Module& module, llvm::TargetMachine& machine, Pipeline pipeline, Effort effort);

}  // namespace elapse
