// The notices due after the present instant, in order of time alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "runtime/timing/notice.h"
#include "runtime/timing/radix_heap.h"

namespace elapse::rt {

// The nearest few are in a sorted front, which is all that a small model ever uses. Equal times come out in
// the order they went in, as a rule: that is quickest for the instant's queue, but nothing relies on it.
class FutureEvents {
 public:
  void reset();

  // No notice is due before this. It is exact unless the first entry was cancelled.
  double earliest() const { return front_[size_].time; }

  void push(ElNotice& notice, double time) {
    notice.time = time;
    notice.place = kInFuture;
    if (time >= front_[0].time) {
      pushInHeap(notice);
    } else if (size_ < kCrowded) [[likely]] {
      insertInFront({time, &notice});
    } else {
      pushInCrowdedFront(notice);
    }
  }

  // If this is true, `earliest` is exact and `pop` may follow.
  bool hasDueBy(double horizon) { return (size_ > 0 || refill(horizon)) && earliest() <= horizon; }
  // The caller gives the notice a new `place`.
  ElNotice& pop() { return *front_[size_--].notice; }

  void remove(ElNotice& notice);

 private:
  static constexpr std::size_t kCrowded = RadixHeap::kLargestBatch + 12;

  struct NearEntry {
    double time;
    ElNotice* notice;
  };

  void pushInHeap(ElNotice& notice) {
    notice.links[0] = cancellations_;
    heap_.push({notice.time, slotOf(notice.self), cancellations_});
  }
  // An entry is moved in one piece, since the processor stalls on loading one that was just stored in two.
  using Whole = double __attribute__((vector_size(sizeof(NearEntry)), aligned(alignof(NearEntry))));
  using Bits = std::int64_t __attribute__((vector_size(sizeof(NearEntry))));
  static void put(NearEntry* position, Bits entry) { __builtin_memcpy(position, &entry, sizeof entry); }

  // Where a random time belongs cannot be foreseen, so the first steps are taken without branching.
  void insertInFront(NearEntry entry) {
    NearEntry* position = &front_[size_++];
    Bits carried = __builtin_bit_cast(Bits, entry);
    const Whole time{entry.time, entry.time};
    const auto step = [&] {
      const Bits passed = __builtin_bit_cast(Bits, *position);
      const Bits difference = (passed ^ carried) & __builtin_bit_cast(Bits, Whole{position->time, position->time} <= time);
      put(position + 1, carried ^ difference);
      carried = passed ^ difference;
      --position;
    };
    step();
    if (size_ > 2) {
      step();
      step();
      step();
    }
    for (; position->time <= entry.time; --position) position[1] = position[0];
    put(position + 1, carried);
  }
  void pushInCrowdedFront(ElNotice& notice);
  bool refill(double horizon);
  void sortIntoFront(std::span<const TimedEntry> batch);
  void sweep();

  std::size_t size_;
  // A cancelled notice leaves its entry in the heap. The entry's ticket, the count of cancellations when it
  // was made, then differs from any that the notice gets later.
  std::uint32_t cancellations_;
  std::size_t staleEntries_;
  // From the latest at 1 to the earliest at `size_`. Entry 0 has the earliest time in the heap.
  NearEntry pad_[4];
  NearEntry front_[kCrowded + 1];
  RadixHeap heap_;
};

}  // namespace elapse::rt
