// Divides a program so that two threads can compile it. The division never depends on the machine, and is
// recorded in the module, so it survives a trip through bitcode.
#pragma once

#include <cstdint>

namespace llvm {
class Module;
}

namespace elapse {

// `Rare` has the functions that `markRareFunctions` chose, and is compiled by the thread that has `First`.
enum class Share : std::uint8_t { First, Second, Rare };

// For a program whose calls are as they will stay. Lets the shares refer to each other's definitions.
void planShares(llvm::Module& module);
// The same, but each share will also get a copy of the short functions that it might inline.
void planSharesBeforeInlining(llvm::Module& module);

// Drops the definitions of the other shares. Of a module that is read lazily, it reads the rest.
void keepShare(llvm::Module& module, Share share);

}  // namespace elapse
