// The far part of the future events: a radix heap on the bits of the time.
#pragma once

#include <cstddef>
#include <cstdint>

namespace elapse::rt {

struct TimedEntry {
  double time;
  std::uint32_t slot;
  std::uint32_t ticket;
};

// An entry lies at the level of the highest digit in which its time differs from the base, which is no later
// than any entry. So the buckets are in order of time, and only the first ever needs splitting.
// All zeros is the empty heap.
class RadixHeap {
 public:
  static constexpr std::size_t kLargestBatch = 60;

  std::size_t size() const { return size_; }
  // Infinite if there are no entries.
  double earliest() const;
  void push(TimedEntry entry);
  // Moves some of the earliest entries to `batch`, nearly in order, and returns how many. The heap is not
  // empty.
  std::size_t takeBatch(TimedEntry* batch);
  // Keeps the entries for which `keep`, which may alter the ticket, is true.
  void filter(bool (*keep)(TimedEntry&));

 private:
  static constexpr unsigned kDigitBits = 6;
  static constexpr unsigned kDigits = 1U << kDigitBits;
  static constexpr unsigned kLevels = (64 + kDigitBits - 1) / kDigitBits;

  // Its size is no power of two, so that the buckets in use fall on different lines of the cache.
  struct Chunk {
    TimedEntry entries[kLargestBatch];
    Chunk* next;
  };
  // All chunks but the last are full. An emptied bucket keeps one.
  struct Bucket {
    TimedEntry* free;
    TimedEntry* end;
    Chunk* first;
    double earliest;

    Chunk* last() const { return reinterpret_cast<Chunk*>(end - kLargestBatch); }
  };

  unsigned firstOccupied() const;
  void place(TimedEntry entry);
  void vacate(unsigned index);
  static void grow(Bucket& bucket);
  template <typename Visit>
  static void drain(const Bucket& bucket, Visit visit);
  void split(unsigned index);
  void rebuild(std::uint64_t base, bool (*keep)(TimedEntry&));
  std::size_t takeFullChunk(Bucket& bucket, TimedEntry* batch);

  std::uint64_t base_;
  std::size_t size_;
  std::uint32_t occupiedLevels_;
  std::uint64_t occupied_[kLevels];
  Bucket buckets_[kLevels * kDigits];
};

}  // namespace elapse::rt
