#include "runtime/timing/conditions.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <vector>

#include "runtime/memory/blocks.h"
#include "runtime/timing/timing.h"

namespace elapse::rt {
namespace {

using Reads = std::vector<ElWatch**, RunAllocator<ElWatch**>>;
// By the address of their elements.
using WatchedArrays =
    std::map<std::uintptr_t, ElArray*, std::less<>, RunAllocator<std::pair<const std::uintptr_t, ElArray*>>>;

constexpr std::size_t kManyReads = 1024;

// All the reads of a test whose count is past `kInlineReads`.
constinit Reads* manyReads = nullptr;
constinit ElWatch* neverChanged = nullptr;
constinit WatchedArrays* watchedArrays = nullptr;

std::span<ElWatch**> readsOfTest() {
  if (conditionTest.readCount > ConditionTest::kInlineReads) return *manyReads;
  return {conditionTest.reads, conditionTest.readCount};
}

void link(ElWatch& watch, ElWatch** head, ElNotice& sleeper) {
  watch = {.next = *head, .quiet = {}, .sleeper = &sleeper, .head = head, .link = head};
  if (watch.next != nullptr) watch.next->link = &watch.next;
  *head = &watch;
}

void unlink(ElWatch& watch) {
  if (watch.head == nullptr) return;
  *watch.link = watch.next;
  if (watch.next != nullptr) watch.next->link = watch.link;
  watch.head = nullptr;
}

void makeRoom(ElAt at, ElProcessExtras& extras, std::size_t count) {
  const std::size_t room = std::max(count, 2 * extras.watchRoom);
  freeWatches(extras);
  extras.watches = static_cast<ElWatch*>(allocateBlock(at, bytesFor(room, sizeof(ElWatch))));
  extras.watchRoom = room;
}

// Keeps each link that still leads from the right variable.
void watchReads(ElAt at, ElProcessExtras& extras, std::span<ElWatch**> reads) {
  if (reads.size() > extras.watchRoom) makeRoom(at, extras, reads.size());
  for (std::size_t index = reads.size(); index < extras.watchCount; ++index) unlink(extras.watches[index]);
  for (std::size_t index = 0; index < reads.size(); ++index) {
    ElWatch& watch = extras.watches[index];
    const bool isOld = index < extras.watchCount;
    if (!isOld || watch.head != reads[index]) {
      if (isOld) unlink(watch);
      link(watch, reads[index], *extras.notice);
    }
    watch.quiet =
        conditionTest.readCount <= ConditionTest::kInlineReads ? conditionTest.quiet[index] : ElQuietRange{};
  }
  extras.watchCount = reads.size();
}

std::span<ElWatch*> watchesOf(const ElArray& array) {
  return {array.watches, static_cast<std::size_t>(array.count) + 1};
}

}  // namespace

constinit ConditionTest conditionTest{};

void resetConditions() {
  endTest();
  manyReads = nullptr;
  neverChanged = nullptr;
  watchedArrays = nullptr;
}

void recordFurtherRead(ElWatch** head) {
  if (conditionTest.readCount == ConditionTest::kInlineReads) {
    if (manyReads == nullptr) manyReads = makeInRun<Reads>(nullptr);
    manyReads->assign(std::begin(conditionTest.reads), std::end(conditionTest.reads));
    ++conditionTest.readCount;
  }
  Reads& reads = *manyReads;
  // A loop in a condition may read a few variables a great many times.
  if (reads.size() == reads.capacity() && reads.size() >= kManyReads) {
    std::ranges::sort(reads);
    reads.erase(std::unique(reads.begin(), reads.end()), reads.end());
    reads.reserve(2 * reads.size());
  }
  reads.push_back(head);
}

void prepareToSleep(ElAt at, ElNotice& notice, ElText* description) {
  ElProcessExtras& extras = extrasOf(at, notice);
  watchReads(at, extras, readsOfTest());
  describeWait(extras, description);
  if (extras.began == 0) extras.began = nextOrder(kWokenBand);
  if (conditionTest.deadline != INFINITY) timing.future.push(notice, conditionTest.deadline);
}

void wake(ElNotice& notice) {
  // A deadline that is due now has the right place already.
  if (notice.place != kInInstant) {
    unfile(nullptr, notice);
    file(nullptr, notice, el_shared.time);
  }
  tellObserver(nullptr, notice, NoticeChange::Woken);
  notice.state = kWoken;
}

void wakeAll(ElWatch** head, std::optional<std::int64_t> value) {
  for (ElWatch* watch = *head; watch != nullptr; watch = watch->next) {
    if (value && watch->quiet.holds(*value)) continue;
    if (watch->sleeper->state == kSleeping) {
      wake(*watch->sleeper);
    } else {
      // It will test again anyway, and until then further changes need not pass it.
      unlink(*watch);
    }
  }
}

void stopWatching(ElProcessExtras& extras) {
  std::for_each_n(extras.watches, extras.watchCount, unlink);
  extras.watchCount = 0;
}

void freeWatches(ElProcessExtras& extras) {
  stopWatching(extras);
  if (extras.watches != nullptr) freeBlock(extras.watches, extras.watchRoom * sizeof(ElWatch));
  extras.watches = nullptr;
  extras.watchRoom = 0;
}

void makeWatches(ElAt at, ElArray& array) {
  const std::size_t bytes = bytesFor(static_cast<std::size_t>(array.count) + 1, sizeof(ElWatch*));
  array.watches = static_cast<ElWatch**>(allocateZeroedBlock(at, bytes));
  if (watchedArrays == nullptr) watchedArrays = makeInRun<WatchedArrays>(at);
  if (array.count > 0) watchedArrays->emplace(reinterpret_cast<std::uintptr_t>(array.data), &array);
}

ElWatch** watchesOfElementAt(const void* address) {
  if (watchedArrays == nullptr) return nullptr;
  auto entry = watchedArrays->upper_bound(reinterpret_cast<std::uintptr_t>(address));
  if (entry == watchedArrays->begin()) return nullptr;
  const auto [start, array] = *--entry;
  const std::size_t index = (reinterpret_cast<std::uintptr_t>(address) - start) / array->elementBytes;
  return index < static_cast<std::size_t>(array->count) ? array->watches + index : nullptr;
}

void releaseWatches(ElArray& array) {
  const std::span<ElWatch*> heads = watchesOf(array);
  for (ElWatch*& head : heads) el_vanished(&head);
  if (isTesting()) {
    // A function in the condition is releasing an array of its own, which nothing can change again.
    const auto isInArray = [&](ElWatch** head) { return head >= heads.data() && head <= &heads.back(); };
    std::ranges::replace_if(readsOfTest(), isInArray, &neverChanged);
  }
  if (array.count > 0) watchedArrays->erase(reinterpret_cast<std::uintptr_t>(array.data));
  freeBlock(heads.data(), heads.size_bytes());
}

}  // namespace elapse::rt

void el_vanished(ElWatch** head) {
  using namespace elapse::rt;
  wakeAll(head);
  while (*head != nullptr) unlink(**head);
}
