#include "runtime/timing/radix_heap.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>
#include <vector>

#include "runtime/memory/blocks.h"

namespace elapse::rt {
namespace {

// Copying this many entries whatever the count is quicker than a loop whose length cannot be guessed.
constexpr std::size_t kAlwaysCopied = 4;
// Small buckets are gathered until a batch has this many entries.
constexpr std::size_t kEnoughForBatch = 24;

// Unsigned numbers in the order of the times. Adding zero makes minus zero the same as zero.
std::uint64_t keyOf(double time) {
  const auto bits = std::bit_cast<std::int64_t>(time + 0.0);
  return static_cast<std::uint64_t>(bits ^ ((bits >> 63) | INT64_MIN));
}

}  // namespace

inline unsigned RadixHeap::firstOccupied() const {
  const auto level = static_cast<unsigned>(__builtin_ctz(occupiedLevels_));
  return level * kDigits + static_cast<unsigned>(__builtin_ctzll(occupied_[level]));
}

[[gnu::noinline]] void RadixHeap::grow(Bucket& bucket) {
  auto* chunk = static_cast<Chunk*>(allocateBlock(nullptr, sizeof(Chunk)));
  chunk->next = nullptr;
  if (bucket.first == nullptr) {
    bucket.first = chunk;
    bucket.earliest = INFINITY;
  } else {
    bucket.last()->next = chunk;
  }
  bucket.free = chunk->entries;
  bucket.end = chunk->entries + kLargestBatch;
}

inline void RadixHeap::place(TimedEntry entry) {
  const std::uint64_t key = keyOf(entry.time);
  const auto level = static_cast<unsigned>(63 - __builtin_clzll((key ^ base_) | 1)) / kDigitBits;
  const auto digit = static_cast<unsigned>(key >> (level * kDigitBits)) % kDigits;
  Bucket& bucket = buckets_[level * kDigits + digit];
  if (bucket.free == bucket.end) [[unlikely]] {
    grow(bucket);
  }
  *bucket.free++ = entry;
  bucket.earliest = std::min(bucket.earliest, entry.time);
  occupied_[level] |= std::uint64_t{1} << digit;
  occupiedLevels_ |= 1U << level;
}

inline void RadixHeap::vacate(unsigned index) {
  const unsigned level = index / kDigits;
  occupied_[level] &= ~(std::uint64_t{1} << (index % kDigits));
  occupiedLevels_ &= ~(static_cast<unsigned>(occupied_[level] == 0) << level);
}

// Visits the entries of a bucket that has been taken out of the heap, and frees its chunks.
template <typename Visit>
void RadixHeap::drain(const Bucket& bucket, Visit visit) {
  for (Chunk* chunk = bucket.first; chunk != nullptr;) {
    Chunk* next = chunk->next;
    if (next != nullptr) {
      for (std::size_t index = 0; index < kLargestBatch; index += 4)
        __builtin_prefetch(&next->entries[index]);
    }
    std::for_each(chunk->entries, next != nullptr ? chunk->entries + kLargestBatch : bucket.free, visit);
    freeBlock(chunk, sizeof(Chunk));
    chunk = next;
  }
}

double RadixHeap::earliest() const { return size_ > 0 ? buckets_[firstOccupied()].earliest : INFINITY; }

void RadixHeap::push(TimedEntry entry) {
  // The base is ahead of the clock only after the clock was set back, or the last entries were all cancelled.
  if (keyOf(entry.time) < base_) [[unlikely]] {
    rebuild(0, nullptr);
  }
  place(entry);
  ++size_;
}

void RadixHeap::split(unsigned index) {
  const Bucket bucket = std::exchange(buckets_[index], {});
  vacate(index);
  base_ = keyOf(bucket.earliest);
  drain(bucket, [this](TimedEntry entry) { place(entry); });
}

std::size_t RadixHeap::takeFullChunk(Bucket& bucket, TimedEntry* batch) {
  Chunk* chunk = std::exchange(bucket.first, bucket.first->next);
  std::ranges::copy(chunk->entries, batch);
  freeBlock(chunk, sizeof(Chunk));
  size_ -= kLargestBatch;
  return kLargestBatch;
}

std::size_t RadixHeap::takeBatch(TimedEntry* batch) {
  std::size_t taken = 0;
  while (taken < kEnoughForBatch && occupiedLevels_ != 0) {
    const unsigned index = firstOccupied();
    Bucket& bucket = buckets_[index];
    if (bucket.first != bucket.last()) {
      // Splitting moves the base, which must not pass the next event.
      if (taken > 0) break;
      // A bucket of the lowest level holds a single time.
      if (index < kDigits) return takeFullChunk(bucket, batch);
      split(index);
      continue;
    }
    const TimedEntry* entries = bucket.first->entries;
    const auto count = static_cast<std::size_t>(bucket.free - entries);
    if (taken + count > kLargestBatch) break;
    std::memcpy(batch + taken, entries, kAlwaysCopied * sizeof(TimedEntry));
    if (count > kAlwaysCopied) std::copy_n(entries, count, batch + taken);
    taken += count;
    bucket.free = bucket.first->entries;
    bucket.earliest = INFINITY;
    vacate(index);
  }
  size_ -= taken;
  return taken;
}

void RadixHeap::filter(bool (*keep)(TimedEntry&)) { rebuild(base_, keep); }

void RadixHeap::rebuild(std::uint64_t base, bool (*keep)(TimedEntry&)) {
  std::vector<Bucket, RunAllocator<Bucket>> taken;
  while (occupiedLevels_ != 0) {
    const unsigned index = firstOccupied();
    taken.push_back(std::exchange(buckets_[index], {}));
    vacate(index);
  }
  base_ = base;
  size_ = 0;
  for (const Bucket& bucket : taken) {
    drain(bucket, [&](TimedEntry entry) {
      if (keep != nullptr && !keep(entry)) return;
      place(entry);
      ++size_;
    });
  }
}

}  // namespace elapse::rt
