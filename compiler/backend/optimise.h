#pragma once

#include <cstdint>

namespace llvm {
class Module;
class TargetMachine;
}  // namespace llvm

namespace elapse {

// The brisk pipeline runs each of the passes that matter most once, in little over half the time.
enum class Effort : std::uint8_t { Thorough, Brisk };

void optimise(llvm::Module& module, llvm::TargetMachine& machine, Effort effort);

}  // namespace elapse
