// Memory that belongs to the current run. It counts against the run's limit, and the end of the run frees it
// all.
#pragma once

#include <cstddef>
#include <limits>
#include <new>

#include "runtime/interface.h"

namespace elapse::rt {

inline constexpr std::size_t kBlockGrain = 16;  // Also the alignment of every block.
inline constexpr std::size_t kLargestSmallBlock = 1024;

struct FreeBlock {
  FreeBlock* next;
};
// Indexed by the size in grains.
extern constinit FreeBlock* freeBlocks[kLargestSmallBlock / kBlockGrain + 1];

constexpr std::size_t grainsOf(std::size_t bytes) { return (bytes + kBlockGrain - 1) / kBlockGrain; }

void* allocateFreshBlock(ElAt at, std::size_t bytes);
void freeLargeBlock(void* block) noexcept;

// Not zeroed. Running out of memory is a run-time error at `at`, which may be null.
inline void* allocateBlock(ElAt at, std::size_t bytes) {
  if (bytes <= kLargestSmallBlock) {
    FreeBlock*& list = freeBlocks[grainsOf(bytes)];
    if (FreeBlock* block = list) [[likely]] {
      list = block->next;
      return block;
    }
  }
  return allocateFreshBlock(at, bytes);
}

// `bytes` is the size that was asked for, and `block` is not null.
inline void freeBlock(void* block, std::size_t bytes) noexcept {
  if (bytes > kLargestSmallBlock) return freeLargeBlock(block);
  FreeBlock*& list = freeBlocks[grainsOf(bytes)];
  auto* freed = static_cast<FreeBlock*>(block);
  freed->next = list;
  list = freed;
}

void* allocateZeroedBlock(ElAt at, std::size_t bytes);

// An object in the run's memory. If the run ends first, its destructor is not called.
template <typename T>
T* makeInRun(ElAt at) {
  return new (allocateBlock(at, sizeof(T))) T();
}

template <typename T>
void destroyInRun(T* object) noexcept {
  object->~T();
  freeBlock(object, sizeof(T));
}

// The size of `count` items. One that overflows becomes a size that no allocation can meet.
constexpr std::size_t bytesFor(std::size_t count, std::size_t each) {
  std::size_t bytes = 0;
  return __builtin_mul_overflow(count, each, &bytes) ? std::numeric_limits<std::size_t>::max() : bytes;
}

// Lets a standard container keep its items in the run's memory. The container must not outlive the run.
template <typename T>
struct RunAllocator {
  using value_type = T;
  RunAllocator() = default;
  template <typename Other>
  constexpr RunAllocator(const RunAllocator<Other>& /*other*/) noexcept {}
  T* allocate(std::size_t count) {
    return static_cast<T*>(allocateBlock(nullptr, bytesFor(count, sizeof(T))));
  }
  void deallocate(T* items, std::size_t count) noexcept { freeBlock(items, count * sizeof(T)); }
  bool operator==(const RunAllocator&) const = default;
};

void releaseAllBlocks() noexcept;

}  // namespace elapse::rt
