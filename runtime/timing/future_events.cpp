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

constexpr std::size_t kLanes = 4;
using Keys = std::int32_t __attribute__((ext_vector_type(kLanes)));
constexpr int kIndexBits = 6;
constexpr double kCoarseSteps = 1 << 24;
static_assert(RadixHeap::kLargestBatch <= 1 << kIndexBits);

bool isCurrent(const TimedEntry& entry) {
  const ElNotice& notice = *noticeAt(entry.slot);
  return notice.place == kInFuture && notice.links[0] == entry.ticket;
}

}  // namespace

void FutureEvents::reset() {
  std::memset(static_cast<void*>(this), 0, sizeof *this);
  nearest_ = front();
  std::fill(entries_, nearest_ + 1, NearEntry{INFINITY, nullptr});
}

void FutureEvents::pushInCrowdedFront(ElNotice& notice) {
  const std::size_t moved = kCrowded - kKeptInFront;
  for (std::size_t index = moved; index > 0; --index) pushInHeap(*front()[index].notice);
  std::copy_n(front() + moved, kKeptInFront + 1, front());
  nearest_ = front() + kKeptInFront;
  if (notice.time < front()->time) {
    insertInFront<0>({notice.time, &notice});
  } else {
    pushInHeap(notice);
  }
}

// A sort that branches on random times spends most of its time on wrong guesses. So each entry gets a coarse
// key that is its own, and its place is the count of lower keys, which vectorises. Insertion then mends the
// rare pair that the keys could not tell apart.
void FutureEvents::sortIntoFront(std::span<const TimedEntry> batch) {
  double first = batch[0].time;
  double last = first;
  for (const TimedEntry& entry : batch) {
    first = std::min(first, entry.time);
    last = std::max(last, entry.time);
  }
  const double scale = kCoarseSteps / (last - first);
  std::int32_t keys[RadixHeap::kLargestBatch + kLanes];
  const std::size_t vectors = (batch.size() + kLanes - 1) / kLanes;
  std::fill_n(keys + batch.size(), kLanes, INT32_MAX);
  for (std::size_t index = 0; index < batch.size(); ++index) {
    const double step = (batch[index].time - first) * scale;
    const auto coarse = static_cast<std::int32_t>(step < kCoarseSteps ? step : kCoarseSteps);
    keys[index] = coarse << kIndexBits | static_cast<std::int32_t>(index);
  }
  nearest_ = front() + batch.size();
  for (std::size_t index = 0; index < batch.size(); ++index) {
    const std::int32_t key = keys[index];
    Keys lower{};
    for (std::size_t vector = 0; vector < vectors; ++vector) {
      Keys some;
      std::memcpy(&some, keys + vector * kLanes, sizeof some);
      lower -= some < key;
    }
    front()[batch.size() - static_cast<std::size_t>(__builtin_reduce_add(lower))] = {
        batch[index].time, noticeAt(batch[index].slot)};
  }
  for (std::size_t index = 2; index <= batch.size(); ++index) {
    for (NearEntry* entry = &front()[index]; entry[-1].time < entry->time; --entry)
      std::swap(entry[-1], *entry);
  }
}

bool FutureEvents::refill(double horizon) {
  while (nearest_ == front()) {
    if (heap_.size() == 0 || earliest() > horizon) return false;
    TimedEntry batch[RadixHeap::kLargestBatch];
    std::size_t count = heap_.takeBatch(batch);
    for (const TimedEntry& entry : std::span(batch, count)) prefetchNotice(noticeAt(entry.slot));
    if (staleEntries_ > 0) {
      const auto stale = std::ranges::remove_if(batch, batch + count, std::not_fn(isCurrent));
      staleEntries_ -= stale.size();
      count -= stale.size();
    }
    front()->time = heap_.earliest();
    if (count > 0) sortIntoFront({batch, count});
  }
  return true;
}

void FutureEvents::remove(ElNotice& notice) {
  notice.place = kNowhere;
  if (notice.time <= front()->time) {
    const std::span entries(front() + 1, nearest_ + 1);
    const auto found = std::ranges::find(entries, &notice, &NearEntry::notice);
    if (found != entries.end()) {
      std::copy(found + 1, entries.end(), found);
      --nearest_;
      return;
    }
  }
  ++staleEntries_;
  if (++cancellations_ == UINT32_MAX || staleEntries_ > heap_.size() / 2 + kStaleEntriesIgnored) sweep();
}

void FutureEvents::sweep() {
  // Entering the front takes no ticket, so a notice there may still hold that of a stale entry.
  for (const NearEntry& entry : std::span(front() + 1, nearest_ + 1)) entry.notice->links[0] = cancellations_;
  heap_.filter([](TimedEntry& entry) { return isCurrent(entry); });
  if (cancellations_ == UINT32_MAX) {
    // With no stale entry left, the tickets can start again.
    heap_.filter([](TimedEntry& entry) {
      entry.ticket = noticeAt(entry.slot)->links[0] = 0;
      return true;
    });
    cancellations_ = 0;
  }
  staleEntries_ = 0;
  front()->time = heap_.earliest();
}

}  // namespace elapse::rt
