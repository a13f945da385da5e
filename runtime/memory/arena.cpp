#include "runtime/memory/arena.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <new>
#include <span>
#include <string>

#include "runtime/memory/address_space.h"
#include "runtime/run/failure.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kCacheLine = 64;
constexpr std::size_t kLargestArena = kWord << kElGenerationShift;
constexpr std::size_t kSmallestArena = 4 << 20;
constexpr std::size_t kShareOfAddressSpace = 2;
// Small runs stay in ordinary pages, which the next run takes over.
constexpr std::size_t kSmallRun = 2 << 20;
constexpr std::size_t kBytesPerMapByte = kWord * 8;

constinit std::span<char> arena;
constinit std::size_t charged = 0;
constinit std::size_t limit = 0;

void reserveArena() {
  const std::span<char> range = reserveAddresses(kLargestArena, kSmallestArena, kShareOfAddressSpace);
  if (range.empty()) throw std::bad_alloc();
  arena = range.first(range.size() - range.size() / kBytesPerMapByte);
  slotMap.bits = reinterpret_cast<std::uint64_t*>(arena.data() + arena.size());
  madvise(arena.data() + kSmallRun, arena.size() - kSmallRun, MADV_HUGEPAGE);
}

std::size_t bytesTaken() { return slotMap.words * kWord; }

std::string amountOf(std::size_t bytes) {
  constexpr std::size_t kMegabyte = 1 << 20;
  return bytes < kMegabyte ? std::to_string(bytes) + " bytes" : std::to_string(bytes / kMegabyte) + " MB";
}

}  // namespace

constinit SlotMap slotMap{};

void openArena(std::size_t memoryLimit) {
  if (arena.empty()) reserveArena();
  limit = memoryLimit != 0 ? memoryLimit : memoryOfMachine();
  charged = 0;
  el_shared.heap = reinterpret_cast<std::int64_t*>(arena.data());
  // No reference equals this word, so the null reference fails the check that catches a destroyed one.
  el_shared.heap[0] = -1;
  slotMap.words = kCacheLine / kWord;
}

void closeArena() noexcept {
  const std::size_t taken = bytesTaken();
  std::memset(slotMap.bits, 0, taken / kBytesPerMapByte);
  if (taken > kSmallRun) madvise(arena.data() + kSmallRun, taken - kSmallRun, MADV_DONTNEED);
  slotMap.words = 0;
}

char* takeFromArena(ElAt at, std::size_t bytes) {
  if (bytes > arena.size() - bytesTaken()) failOutOfMemory(at, bytes);
  const std::size_t rounded = (bytes + kCacheLine - 1) / kCacheLine * kCacheLine;
  chargeMemory(at, rounded);
  char* start = arena.data() + bytesTaken();
  slotMap.words += rounded / kWord;
  return start;
}

void chargeMemory(ElAt at, std::size_t bytes) {
  if (bytes > limit - charged) failOutOfMemory(at, bytes);
  charged += bytes;
}

void refundMemory(std::size_t bytes) noexcept { charged -= bytes; }

std::size_t memoryInUse() { return charged; }

void failOutOfMemory(ElAt at, std::size_t bytes) {
  const std::string needed = bytes == SIZE_MAX ? "more than any machine has" : amountOf(bytes) + " more";
  std::string cause = "out of memory: the run holds " + amountOf(charged) + " and needs " + needed;
  if (bytes > limit - charged) cause += "; its limit is " + amountOf(limit);
  fail(at, cause);
}

}  // namespace elapse::rt
