// Turns an ordinary function into the `step` of an ElFrame, which is its one argument.
#pragma once

#include <llvm/IR/ValueHandle.h>

#include <cstdint>
#include <vector>

namespace llvm {
class Function;
class MDNode;
}  // namespace llvm

namespace elapse {

// A conditional branch that marks where control is given up. Its first successor carries on, and its second
// unwinds. It becomes null if the branch turns out to be unreachable.
using Suspension = llvm::WeakVH;

struct FrameTags {
  llvm::MDNode* state;
  llvm::MDNode* slot;
};

// Gives each value that lives across a suspension a slot after the `usedBytes`. Returns the size of the
// frame. What the entry block computes is computed again at each step.
std::int64_t makeResumable(llvm::Function& function, const std::vector<Suspension>& suspensions,
                           std::int64_t usedBytes, FrameTags tags);

}  // namespace elapse
