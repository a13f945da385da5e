#pragma once

#include <cstddef>
#include <span>

namespace elapse::rt {

// Reserves zeroed pages that cost nothing until they are touched: `most` bytes if it can, but no more than
// one part in `share` of a limited address space. The result is empty if even `least` bytes cannot be had.
std::span<char> reserveAddresses(std::size_t most, std::size_t least, std::size_t share);

// What a run can use before the system would have to swap or to kill it.
std::size_t memoryOfMachine();

}  // namespace elapse::rt
