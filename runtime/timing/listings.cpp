// The sets `ev.s`. They are built when a model first looks at one, and kept up to date from then on.
#include <algorithm>
#include <string>

#include "runtime/memory/arena.h"
#include "runtime/memory/blocks.h"
#include "runtime/run/current.h"
#include "runtime/run/failure.h"
#include "runtime/sets/rank_index.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

bool isDueBefore(ElAt /*at*/, ElRef firstReference, ElRef secondReference) {
  const ElNotice& first = *slotAs<ElNotice>(firstReference);
  const ElNotice& second = *slotAs<ElNotice>(secondReference);
  return first.time != second.time ? first.time < second.time : runsBefore(first, second);
}

ElRankNode*& listingOf(const ElNotice& notice) { return timing.listings[classOfNotice(notice).rank]; }

void requireListings(ElAt at) {
  if (timing.isComparing) fail(at, "a function that breaks ties cannot look at `ev.s`");
  if (timing.listings != nullptr) return;
  timing.listingCount = el_event_class_count();
  const auto bytes = static_cast<std::size_t>(timing.listingCount + 1) * sizeof(ElRankNode*);
  timing.listings = static_cast<ElRankNode**>(allocateZeroedBlock(at, bytes));
  updateCaution();
  for (std::uint64_t slot = 0; slot < slotMap.words; ++slot) {
    const ElRef header = slotMap.has(slot) ? el_shared.heap[slot] : 0;
    if (isNotice(header) && isPending(*slotAs<ElNotice>(header))) list(at, *slotAs<ElNotice>(header));
  }
}

ElRankNode* listingAt(ElAt at, std::int64_t rank) {
  requireListings(at);
  if (rank < 1 || rank > timing.listingCount) {
    fail(at, "subscript " + std::to_string(rank) + " is out of range for `ev.s`, which runs from 1 to " +
                 std::to_string(timing.listingCount));
  }
  return timing.listings[rank];
}

ElRef neighbourOf(ElAt at, ElRef reference, std::int64_t (*neighbour)(ElRankNode*, ElRankNode*)) {
  const ElNotice& notice = checkedNotice(at, reference, nullptr);
  requireListings(at);
  const bool isListed = notice.extras != nullptr && notice.extras->listing != nullptr;
  return isListed ? neighbour(listingOf(notice), notice.extras->listing) : 0;
}

}  // namespace

void list(ElAt at, ElNotice& notice) {
  el_rank_insert(at, &listingOf(notice), &extrasOf(at, notice).listing, notice.self, isDueBefore);
}

void unlist(ElAt at, ElNotice& notice) {
  if (notice.extras != nullptr && notice.extras->listing != nullptr) {
    el_rank_remove(at, &listingOf(notice), &notice.extras->listing);
  }
}

}  // namespace elapse::rt

using namespace elapse::rt;

std::int64_t el_event_class_count() {
  const ElProgram& program = currentProgram();
  std::int64_t count = 0;
  for (std::int64_t number = kElFirstModelClass; number < program.classCount; ++number) {
    const ElClass& kind = program.classes[number];
    if (kind.kind != kElObjectClass) count = std::max<std::int64_t>(count, kind.rank);
  }
  return count;
}

ElRef el_pending_first(ElAt at, std::int64_t rank) { return firstRanked(listingAt(at, rank)); }

ElRef el_pending_last(ElAt at, std::int64_t rank) { return lastRanked(listingAt(at, rank)); }

std::int64_t el_pending_count(ElAt at, std::int64_t rank) { return rankedCount(listingAt(at, rank)); }

ElRef el_pending_after(ElAt at, ElRef reference) { return neighbourOf(at, reference, rankedAfter); }

ElRef el_pending_before(ElAt at, ElRef reference) { return neighbourOf(at, reference, rankedBefore); }
