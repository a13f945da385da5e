// The meaning of the fields of a notice.
#pragma once

#include <cstdint>
#include <cstring>

#include "runtime/interface.h"
#include "runtime/memory/objects.h"

// The values of a variable that give a sleeper no reason to test again. By default there are none.
struct ElQuietRange {
  std::int64_t low = 1;
  std::int64_t high = 0;

  bool holds(std::int64_t value) const { return low <= value && value <= high; }
  bool operator==(const ElQuietRange&) const = default;
};

struct ElWatch {
  ElWatch* next;
  ElQuietRange quiet;
  ElNotice* sleeper;
  ElWatch** head;  // Of the variable's list; null once this has left it.
  ElWatch** link;  // What points here.
};

struct ElProcessExtras {
  // All extras are in one list, which the note on stuck processes searches.
  ElProcessExtras* next;
  ElProcessExtras** link;
  ElNotice* notice;

  ElWatch* watches;  // One for each read of the last test, in order.
  std::size_t watchCount;
  std::size_t watchRoom;
  std::uint64_t began;  // The order in which the present wait began; 0 outside such a wait.
  ElText* description;
  // At this time, two sides that differ by this much have just passed each other, and count as equal.
  struct {
    double time, gap;
  } passing;

  ElRef parent;
  std::int64_t forks;  // Not yet ended.
  bool isJoining;      // It has reached `wait for forks` since its last fork.

  bool hasUnreadRecord;  // It came from an external unit, and has not yet run.
  ElRankNode* listing;   // Its place in `ev.s`.
};

enum ElNoticeState : std::uint8_t {
  kIdle,       // New or cancelled; also a saved event that is running or has run.
  kScheduled,  // This and the next are "pending".
  kWorking,
  kStarting,  // Chosen to run, while `between.v` runs.
  kRunning,
  kSuspended,
  kBlocked,  // Suspended with a description.
  kInterrupted,
  kInterruptedAtWork,
  kSleeping,  // On a condition. A deadline keeps the notice among the future events.
  kJoining,
  kWoken,
  kAborting,   // On its way out to the timing routine, which will unwind it.
  kUnwinding,  // Running its `finally` parts.
  kEnded,
};

// In the heap of future events `links[0]` is a ticket; in the instant's queue all three are in use.
enum ElNoticePlace : std::uint8_t { kNowhere, kInFuture, kInInstant };

namespace elapse::rt {

// `ElNotice::order` is a band in the top two bits and a serial number below.
inline constexpr int kBandShift = 62;
inline constexpr int kBands = 3;
inline constexpr std::uint64_t kWokenBand = 0;
inline constexpr std::uint64_t kNowBand = std::uint64_t{1} << kBandShift;
inline constexpr std::uint64_t kTimedBand = std::uint64_t{2} << kBandShift;

inline std::int64_t externalUnitOf(const ElNotice& notice) { return notice.origin > 0 ? notice.origin : 0; }

inline bool isPending(const ElNotice& notice) {
  return notice.state == kScheduled || notice.state == kWorking;
}

// A blocked process is in no queue, so its links have room for what it waits for.
inline constexpr std::size_t kSubscriptOfReason = 2;
inline void setReasonOfBlocked(ElNotice& notice, ElText* reason) {
  std::memcpy(notice.links, static_cast<const void*>(&reason), sizeof(void*));
  notice.links[kSubscriptOfReason] = 0;
}
inline ElText* reasonOfBlocked(const ElNotice& notice) {
  ElText* reason = nullptr;
  std::memcpy(static_cast<void*>(&reason), notice.links, sizeof(void*));
  return reason;
}

inline ElNotice* noticeAt(std::uint32_t slot) { return slotAs<ElNotice>(slot); }

// The notice and the start of its frame.
inline void prefetchNotice(const ElNotice* notice) {
  const auto* start = reinterpret_cast<const char*>(notice);
  __builtin_prefetch(start, 1);
  __builtin_prefetch(start + sizeof(ElNotice), 1);
  __builtin_prefetch(start + sizeof(ElNotice) + sizeof(ElFrame) - 1, 1);
}

}  // namespace elapse::rt
