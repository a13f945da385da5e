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
  double earliest() const { return nearest_->time; }

  void push(ElNotice& notice, double time) {
    notice.time = time;
    notice.place = kInFuture;
    if (time >= front()->time) {
      pushInHeap(notice);
    } else if (nearest_ <= front() + 1) {
      insertInFront<0>({time, &notice});
    } else if (nearest_ < front() + kCrowded) [[likely]] {
      insertInFront<kBlindSteps>({time, &notice});
    } else {
      pushInCrowdedFront(notice);
    }
  }

  // If this is true, `earliest` is exact and `pop` may follow.
  bool hasDueBy(double horizon) { return (nearest_ != front() || refill(horizon)) && earliest() <= horizon; }
  // The caller gives the notice a new `place`.
  ElNotice& pop() { return *(nearest_--)->notice; }

  void remove(ElNotice& notice);

 private:
  static constexpr std::size_t kCrowded = RadixHeap::kLargestBatch + 12;
  static constexpr std::size_t kBlindSteps = 4;

  struct alignas(16) NearEntry {
    double time;
    ElNotice* notice;
  };
  // An entry is moved in one piece, since the processor stalls on loading one that was just stored in two.
  using Whole = double __attribute__((vector_size(sizeof(NearEntry))));
  using Bits = std::int64_t __attribute__((vector_size(sizeof(NearEntry))));

  NearEntry* front() { return entries_ + kBlindSteps; }

  void pushInHeap(ElNotice& notice) {
    notice.links[0] = cancellations_;
    heap_.push({notice.time, slotOf(notice.self), cancellations_});
  }

  // Where a random time belongs cannot be foreseen, so the first steps are taken without branching.
  template <std::size_t kSteps>
  void insertInFront(NearEntry entry) {
    NearEntry* position = nearest_++;
    auto carried = __builtin_bit_cast(Bits, entry);
    for (std::size_t step = 0; step < kSteps; ++step, --position) {
      const auto passed = __builtin_bit_cast(Bits, *position);
      const Whole times{position->time, position->time};
      const Bits difference = (passed ^ carried) & __builtin_bit_cast(Bits, times <= entry.time);
      put(position + 1, carried ^ difference);
      carried = passed ^ difference;
    }
    for (; position->time <= entry.time; --position) position[1] = position[0];
    put(position + 1, carried);
  }
  static void put(NearEntry* position, Bits entry) { __builtin_memcpy(position, &entry, sizeof entry); }

  void pushInCrowdedFront(ElNotice& notice);
  bool refill(double horizon);
  void sortIntoFront(std::span<const TimedEntry> batch);
  void sweep();

  NearEntry* nearest_;
  // A cancelled notice leaves its entry in the heap. The entry's ticket, the count of cancellations when it
  // was made, then differs from any that the notice gets later.
  std::uint32_t cancellations_;
  std::size_t staleEntries_;
  // The front runs from the latest at `front() + 1` to the earliest at `nearest_`. The entry at `front()` has
  // the earliest time in the heap, and blind steps find infinite times before it.
  NearEntry entries_[kBlindSteps + kCrowded + 1];
  RadixHeap heap_;
};

}  // namespace elapse::rt
