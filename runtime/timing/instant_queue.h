// The notices due at the present instant, in the order in which they will run.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/memory/blocks.h"
#include "runtime/timing/notice.h"

namespace elapse::rt {

// The order at one instant. It may call the model's `break ties` keys.
bool runsBefore(const ElNotice& first, const ElNotice& second);

// A pairing heap, linked through the notices. A newcomer goes under the last one of its kind if it runs
// later, so notices that arrive in order form chains, and each takes constant time however many there are.
// All zeros is the empty queue.
class InstantQueue {
 public:
  bool isEmpty() const { return root_ == nullptr; }

  void push(ElNotice& notice) {
    notice.links[kChild] = 0;
    if (root_ == nullptr) {
      root_ = &notice;
      notice.place = kInInstant;
    } else {
      pushAmongOthers(notice);
    }
  }

  // The queue is not empty. The caller gives the notice a new `place`.
  ElNotice& pop() {
    ElNotice& first = *root_;
    root_ = first.links[kChild] == 0 ? nullptr : successorOfRoot();
    return first;
  }

  void remove(ElNotice& notice);

  // Following links through a great many ties would wait for memory at every step. These two keep the order
  // of their arrival, which is nearly the order in which they will run, so that they can be fetched ahead.
  void forgetArrivals();
  void pushArrival(ElNotice& notice);

 private:
  // `kPrevious` is the parent of a first child. The root's is not kept, nor is its sibling.
  enum Link : std::uint8_t { kChild, kSibling, kPrevious };
  static constexpr std::uint64_t kKinds = 32;

  void pushAmongOthers(ElNotice& notice);
  static void adopt(ElNotice& parent, ElNotice& child);
  static ElNotice* join(ElNotice* first, ElNotice* second);
  static ElNotice* joinChildren(const ElNotice& parent);
  ElNotice* successorOfRoot();

  using Slots = std::vector<std::uint32_t, RunAllocator<std::uint32_t>>;

  ElNotice* root_;
  Slots* arrivals_;
  std::size_t arrivalsFetched_;
  ElNotice* lastOfKind_[kKinds];  // Only hints: they may have left the queue.
};

}  // namespace elapse::rt
