#pragma once

#include <vector>

namespace llvm {
class BasicBlock;
class Function;
}  // namespace llvm

namespace elapse {

using Blocks = std::vector<llvm::BasicBlock*>;

// Makes a function of each part, and leaves `whole` calling whichever one control goes to next. The parts
// hold all its blocks, with the entry first, and may jump anywhere into each other. It takes linear time.
void divideIntoParts(llvm::Function& whole, const std::vector<Blocks>& parts);

}  // namespace elapse
