#include "runtime/timing/future_events.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>
#include <span>

namespace elapse::rt {
namespace {

constexpr std::size_t kKeptInFront = 8;
constexpr std::size_t kStaleEntriesIgnored = 256;

bool isCurrent(const TimedEntry& entry) {
  const ElNotice& notice = *noticeAt(entry.slot);
  return notice.place == kInFuture && notice.links[0] == entry.ticket;
}

void clearTicket(TimedEntry& entry) { entry.ticket = noticeAt(entry.slot)->links[0] = 0; }

// The notice and the start of its frame.
void prefetch(const TimedEntry& entry) {
  const auto* notice = reinterpret_cast<const char*>(noticeAt(entry.slot));
  __builtin_prefetch(notice, 1);
  __builtin_prefetch(notice + sizeof(ElNotice), 1);
}

}  // namespace

void FutureEvents::reset() {
  std::memset(static_cast<void*>(this), 0, sizeof *this);
  front_[0].time = INFINITY;
}

void FutureEvents::pushBehind(TimedEntry entry) {
  if (entry.time >= front_[0].time) [[likely]] {
    return heap_.push(entry);
  }
  const std::size_t moved = size_ - kKeptInFront;
  for (std::size_t index = moved; index > 0; --index) heap_.push(front_[index]);
  std::copy_n(front_ + moved, kKeptInFront + 1, front_);
  size_ = kKeptInFront;
  if (entry.time < front_[0].time) {
    insertInFront(entry);
  } else {
    heap_.push(entry);
  }
}

bool FutureEvents::refill(double horizon) {
  while (size_ == 0) {
    if (heap_.size() == 0 || earliest() > horizon) return false;
    TimedEntry batch[RadixHeap::kLargestBatch];
    std::size_t count = heap_.takeBatch(batch);
    std::for_each_n(batch, count, prefetch);
    if (staleEntries_ > 0) {
      const auto stale = std::ranges::remove_if(batch, batch + count, std::not_fn(isCurrent));
      staleEntries_ -= stale.size();
      count -= stale.size();
    }
    front_[0].time = heap_.earliest();
    for (std::size_t index = count; index-- > 0;) {
      TimedEntry* position = &front_[size_++];
      for (; position->time < batch[index].time; --position) position[1] = position[0];
      position[1] = batch[index];
    }
  }
  return true;
}

void FutureEvents::remove(ElNotice& notice) {
  notice.place = kNowhere;
  if (notice.time <= front_[0].time) {
    const std::span entries(front_ + 1, size_);
    const auto found = std::ranges::find(entries, slotOf(notice.self), &TimedEntry::slot);
    if (found != entries.end()) {
      std::copy(found + 1, entries.end(), found);
      --size_;
      return;
    }
  }
  ++staleEntries_;
  if (++cancellations_ == UINT32_MAX || staleEntries_ > heap_.size() / 2 + kStaleEntriesIgnored) sweep();
}

void FutureEvents::sweep() {
  heap_.filter([](TimedEntry& entry) { return isCurrent(entry); });
  if (cancellations_ == UINT32_MAX) {
    // With no stale entry left, the tickets can start again.
    heap_.filter([](TimedEntry& entry) {
      clearTicket(entry);
      return true;
    });
    std::for_each_n(front_ + 1, size_, clearTicket);
    cancellations_ = 0;
  }
  staleEntries_ = 0;
  front_[0].time = heap_.earliest();
}

}  // namespace elapse::rt
