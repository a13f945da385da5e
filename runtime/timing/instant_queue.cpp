#include "runtime/timing/instant_queue.h"

#include <bit>
#include <utility>

#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

bool runsBeforeByKeys(const ElNotice& first, const ElNotice& second, ElPrecedes precedes) {
  const bool isOlder = first.order < second.order;
  const ElRef older = isOlder ? first.self : second.self;
  const ElRef newer = isOlder ? second.self : first.self;
  const bool wasComparing = std::exchange(timing.isComparing, true);
  updateCaution();
  const bool newerWins = precedes(timing.startedAt, newer, older);
  timing.isComparing = wasComparing;
  updateCaution();
  return isOlder != newerWins;
}

}  // namespace

bool runsBefore(const ElNotice& first, const ElNotice& second) {
  if (first.priority != second.priority) return first.priority > second.priority;
  const bool isSameBand = (first.order ^ second.order) >> kBandShift == 0;
  if (isSameBand && first.order >= kNowBand) {
    const ElClass& firstClass = classOfNotice(first);
    const ElClass& secondClass = classOfNotice(second);
    if (rankOfNotice(first) != rankOfNotice(second)) return rankOfNotice(first) < rankOfNotice(second);
    // Forks have no keys, so they follow the notices of their rank that do.
    if (firstClass.breakTies != secondClass.breakTies) return firstClass.breakTies != nullptr;
    if (firstClass.breakTies != nullptr) return runsBeforeByKeys(first, second, firstClass.breakTies);
  }
  return first.order < second.order;
}

void InstantQueue::adopt(ElNotice& parent, ElNotice& child) {
  const std::uint32_t sibling = std::exchange(parent.links[kChild], slotOf(child.self));
  child.links[kSibling] = sibling;
  child.links[kPrevious] = slotOf(parent.self);
  if (sibling != 0) noticeAt(sibling)->links[kPrevious] = slotOf(child.self);
}

ElNotice* InstantQueue::join(ElNotice* first, ElNotice* second) {
  if (runsBefore(*second, *first)) std::swap(first, second);
  adopt(*first, *second);
  return first;
}

// Joins the children in pairs, then the pairs from the last to the first.
ElNotice* InstantQueue::joinChildren(const ElNotice& parent) {
  std::uint32_t pairs = 0;
  for (std::uint32_t next = parent.links[kChild]; next != 0;) {
    ElNotice* pair = noticeAt(next);
    next = pair->links[kSibling];
    if (next != 0) {
      ElNotice* partner = noticeAt(next);
      next = partner->links[kSibling];
      pair = join(pair, partner);
    }
    pair->links[kSibling] = std::exchange(pairs, slotOf(pair->self));
  }
  ElNotice* joined = noticeAt(pairs);
  for (std::uint32_t next = joined->links[kSibling]; next != 0;) {
    ElNotice* pair = noticeAt(next);
    next = pair->links[kSibling];
    joined = join(joined, pair);
  }
  return joined;
}

ElNotice* InstantQueue::successorOfRoot() {
  if (arrivals_ != nullptr && arrivalsFetched_ < arrivals_->size()) {
    prefetchNotice(noticeAt((*arrivals_)[arrivalsFetched_++]));
  }
  return joinChildren(*root_);
}

void InstantQueue::forgetArrivals() {
  constexpr std::size_t kFetchedAhead = 16;
  if (arrivals_ == nullptr) arrivals_ = makeInRun<Slots>(nullptr);
  arrivals_->clear();
  arrivalsFetched_ = kFetchedAhead;
}

void InstantQueue::pushArrival(ElNotice& notice) {
  arrivals_->push_back(slotOf(notice.self));
  push(notice);
}

void InstantQueue::pushAmongOthers(ElNotice& notice) {
  constexpr std::uint64_t kMixer = 0x9E3779B97F4A7C15;
  const std::uint64_t kind =
      static_cast<std::uint64_t>(classOf(notice.self)) * 3 + (notice.order >> kBandShift) +
      (std::bit_cast<std::uint64_t>(notice.priority) >> 44) * kMixer / (UINT64_MAX / kKinds);
  ElNotice* last = std::exchange(lastOfKind_[kind % kKinds], &notice);
  if (last != nullptr && last != &notice && last->place == kInInstant && runsBefore(*last, notice)) {
    adopt(*last, notice);
  } else {
    root_ = join(root_, &notice);
  }
  notice.place = kInInstant;
}

void InstantQueue::remove(ElNotice& notice) {
  if (&notice == root_) {
    pop();
  } else {
    const std::uint32_t sibling = notice.links[kSibling];
    ElNotice& previous = *noticeAt(notice.links[kPrevious]);
    previous.links[previous.links[kChild] == slotOf(notice.self) ? kChild : kSibling] = sibling;
    if (sibling != 0) noticeAt(sibling)->links[kPrevious] = notice.links[kPrevious];
    if (notice.links[kChild] != 0) root_ = join(root_, joinChildren(notice));
  }
  notice.place = kNowhere;
}

}  // namespace elapse::rt
