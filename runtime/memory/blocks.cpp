#include "runtime/memory/blocks.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "runtime/memory/arena.h"
#include "runtime/run/ending.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kSlabBytes = 8 << 10;
constexpr std::size_t kFirstDepthCheck = 64 << 20;
constexpr std::size_t kDeepestWaitingChain = 4'000'000;

struct alignas(kBlockGrain) LargeBlock {
  LargeBlock* next;
  LargeBlock** link;  // What points here.
  std::size_t bytes;
};

constinit LargeBlock* largeBlocks = nullptr;
constinit std::size_t nextDepthCheck = kFirstDepthCheck;

// A recursion that waits at every level fills this memory and not the stack. Looking each time that the
// memory has grown by a quarter catches it early, at a cost in proportion to the growth.
void checkDepth(ElAt at) {
  if (at == nullptr || memoryInUse() < nextDepthCheck) return;
  nextDepthCheck = memoryInUse() + memoryInUse() / 4;
  std::size_t depth = 0;
  for (ElAt call = at; call != nullptr; call = call->caller) {
    if (++depth > kDeepestWaitingChain) failTooDeep(at);
  }
}

void* allocateLargeBlock(ElAt at, std::size_t bytes, bool isZeroed) {
  chargeMemory(at, bytes);
  const std::size_t whole = sizeof(LargeBlock) + bytes;
  auto* block = whole < bytes
                    ? nullptr
                    : static_cast<LargeBlock*>(isZeroed ? std::calloc(1, whole) : std::malloc(whole));
  if (block == nullptr) {
    refundMemory(bytes);
    failOutOfMemory(at, bytes);
  }
  *block = {.next = largeBlocks, .link = &largeBlocks, .bytes = bytes};
  if (largeBlocks != nullptr) largeBlocks->link = &block->next;
  largeBlocks = block;
  return block + 1;
}

// Returns the first block of a new slab, and lists the others in the order of their addresses.
void* carveSlab(ElAt at, std::size_t bytes) {
  const std::size_t stride = std::max<std::size_t>(grainsOf(bytes), 1) * kBlockGrain;
  const std::size_t count = kSlabBytes / stride;
  char* slab = takeFromArena(at, count * stride);
  for (std::size_t index = count - 1; index > 0; --index) freeBlock(slab + index * stride, bytes);
  return slab;
}

}  // namespace

constinit FreeBlock* freeBlocks[kLargestSmallBlock / kBlockGrain + 1]{};

void* allocateFreshBlock(ElAt at, std::size_t bytes) {
  checkDepth(at);
  return bytes > kLargestSmallBlock ? allocateLargeBlock(at, bytes, false) : carveSlab(at, bytes);
}

void* allocateZeroedBlock(ElAt at, std::size_t bytes) {
  if (bytes > kLargestSmallBlock) return allocateLargeBlock(at, bytes, true);
  return std::memset(allocateBlock(at, bytes), 0, bytes);
}

void freeLargeBlock(void* block) noexcept {
  LargeBlock* header = static_cast<LargeBlock*>(block) - 1;
  *header->link = header->next;
  if (header->next != nullptr) header->next->link = header->link;
  refundMemory(header->bytes);
  std::free(header);
}

void releaseAllBlocks() noexcept {
  while (largeBlocks != nullptr) freeLargeBlock(largeBlocks + 1);
  std::ranges::fill(freeBlocks, nullptr);
  nextDepthCheck = kFirstDepthCheck;
}

}  // namespace elapse::rt
