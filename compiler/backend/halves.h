// Divides a large program so that two threads can compile it. The division never depends on the machine.
#pragma once

#include <cstdint>

namespace llvm {
class Module;
}

namespace elapse {

enum class Half : std::uint8_t { First, Second };

// Lets the halves refer to each other's definitions.
void exposeDefinitions(llvm::Module& module);

// Turns the other half's definitions into declarations.
void keepHalf(llvm::Module& module, Half half);

}  // namespace elapse
