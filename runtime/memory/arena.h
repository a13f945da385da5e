// The one range of addresses that holds slots and small blocks, and the account of all that a run allocates.
#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/interface.h"

namespace elapse::rt {

inline constexpr std::size_t kWord = sizeof(std::int64_t);

// Sets `el_shared.heap`. A limit of 0 means the memory of the machine.
void openArena(std::size_t memoryLimit);
void closeArena() noexcept;

// Memory that lasts until the run ends. It starts on a cache line and is not zeroed.
char* takeFromArena(ElAt at, std::size_t bytes);

// The account of memory that comes from elsewhere.
void chargeMemory(ElAt at, std::size_t bytes);
void refundMemory(std::size_t bytes) noexcept;
std::size_t memoryInUse();
[[noreturn]] void failOutOfMemory(ElAt at, std::size_t bytes);

// A bit for each word of the arena, set where a slot starts.
struct SlotMap {
  std::uint64_t* bits;
  std::uint64_t words;  // In use.

  void mark(std::uint64_t word) const { bits[word / 64] |= std::uint64_t{1} << (word % 64); }
  bool has(std::uint64_t word) const { return word < words && ((bits[word / 64] >> (word % 64)) & 1) != 0; }
};
extern constinit SlotMap slotMap;

}  // namespace elapse::rt
