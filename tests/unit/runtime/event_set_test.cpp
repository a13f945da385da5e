#include <algorithm>
#include <cmath>
#include <random>
#include <tuple>

#include "runtime/memory/arena.h"
#include "tests/unit/runtime/scripted_model.h"

namespace elapse::rt {
namespace {

// Keeps a sorted list beside the event set, makes the same random changes to both, and compares them each
// time that a process gets control.
class EventSet : public ScriptedModel {
 protected:
  struct Expected {
    double time;
    double negatedPriority;
    bool isTimed;
    std::int64_t kind;
    std::int64_t key;
    std::uint64_t serial;
    ElRef notice;
    auto operator<=>(const Expected&) const = default;
  };

  struct Mix {
    std::size_t population;
    bool peeks;
  };

  void replay(unsigned seed, Mix mix) {
    restart();
    random_.seed(seed);
    list_.clear();
    mix_ = mix;
    spread_ = seed % 4;
    budget_ = 1500 + 3 * mix.population;
    const std::string error = play([&] {
      el_set_time(kInMain, seed % 3 == 0 ? -5 : seed % 3 == 1 ? 0 : 1e6);
      while (list_.size() < mix.population) scheduleOne();
      while (budget_ > 0 && !list_.empty() && !HasFailure()) runForAWhile();
      el_start_simulation(kInMain);
    });
    EXPECT_EQ(error, "");
    EXPECT_TRUE(list_.empty());
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }

  double delay() {
    const double uniform = std::generate_canonical<double, 53>(random_);
    switch (spread_ == 3 ? below(3) : spread_) {
      case 0: return static_cast<double>(below(4));
      case 1: return -std::log1p(-uniform);
      default: return std::pow(10, 24 * uniform - 18);
    }
  }

  void expect(ElRef notice, double time, bool isTimed) {
    const Expected entry{time,
                         -el_notice_priority(kInMain, notice),
                         isTimed,
                         classOf(notice),
                         slotAs<Notice>(notice)->key,
                         ++serial_,
                         notice};
    list_.insert(std::ranges::upper_bound(list_, entry), entry);
  }

  void schedule(ElRef notice) {
    if (below(5) == 0) el_set_notice_priority(kInMain, notice, static_cast<double>(below(3)) - 1);
    if (below(8) == 0) {
      el_schedule_now(kInMain, notice, "it");
      return expect(notice, el_shared.time, false);
    }
    const double length = delay();
    el_schedule_in(kInMain, notice, length, "it");
    expect(notice, el_shared.time + length, true);
  }

  void scheduleOne() {
    const auto kind = static_cast<ScriptedClass>(kFirst + below(3));
    const ElRef notice = make({{[this](ElFrame* frame) { return takeTurn(frame); }}}, kind);
    if (kind == kKeyed) slotAs<Notice>(notice)->key = static_cast<std::int64_t>(below(3));
    schedule(notice);
  }

  ElRef forgetOne() {
    const auto chosen = list_.begin() + static_cast<std::ptrdiff_t>(below(list_.size()));
    const ElRef notice = chosen->notice;
    list_.erase(chosen);
    return notice;
  }

  void changeSomething() {
    if (list_.size() < mix_.population) scheduleOne();
    if (below(4) == 0) destroy(kInMain, forgetOne());
    if (!list_.empty() && below(2) == 0) {
      const ElRef notice = forgetOne();
      el_cancel(kInMain, notice, "it");
      schedule(notice);
    }
    if (mix_.peeks && below(16) == 0) peek(kFirst + static_cast<std::int64_t>(below(3)));
  }

  void peek(std::int64_t kind) {
    std::vector<ElRef> expected;
    for (const Expected& entry : list_) {
      if (entry.kind == kind) expected.push_back(entry.notice);
    }
    const std::int64_t rank = classes[kind].rank;
    std::vector<ElRef> forwards;
    std::vector<ElRef> backwards;
    for (ElRef it = el_pending_first(kInMain, rank); it != 0; it = el_pending_after(kInMain, it))
      forwards.push_back(it);
    for (ElRef it = el_pending_last(kInMain, rank); it != 0; it = el_pending_before(kInMain, it))
      backwards.push_back(it);
    std::ranges::reverse(backwards);
    EXPECT_EQ(forwards, expected);
    EXPECT_EQ(backwards, expected);
    EXPECT_EQ(el_pending_count(kInMain, rank), std::ssize(expected));
  }

  Flow takeTurn(ElFrame* frame) {
    const ElRef self = el_current_process();
    if (list_.empty() || list_.front().notice != self || list_.front().time != el_shared.time) {
      el_fail_because(kInMain, "the wrong notice ran");
    }
    list_.erase(list_.begin());
    if (budget_ == 0) return Flow::Next;
    --budget_;
    changeSomething();
    const double length = delay();
    expect(self, el_shared.time + length, true);
    return el_wait(frame, length, false) ? Flow::YieldAndRepeat : Flow::Repeat;
  }

  void runForAWhile() {
    const double horizon = below(2) == 0 ? el_shared.time + delay() : list_.front().time;
    el_simulate_until(kInMain, horizon);
    EXPECT_EQ(el_shared.time, horizon);
    EXPECT_TRUE(list_.empty() || list_.front().time > horizon);
    if (below(50) == 0) el_set_time(kInMain, el_shared.time - 2);
    if (budget_ > 0) changeSomething();
  }

  std::mt19937_64 random_;
  std::vector<Expected> list_;
  Mix mix_{};
  std::size_t spread_ = 0;
  std::size_t budget_ = 0;
  std::uint64_t serial_ = 0;
};

TEST_F(EventSet, AgreesWithASortedList) {
  for (const std::size_t population : {2, 10, 45, 300, 3000}) {
    for (unsigned seed = 0; seed < 12; ++seed) {
      SCOPED_TRACE(testing::Message() << "population " << population << ", seed " << seed);
      replay(seed, {.population = population, .peeks = false});
    }
  }
}

TEST_F(EventSet, ListsPendingNoticesAsASortedListDoes) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    replay(seed, {.population = 100, .peeks = true});
  }
}

TEST_F(EventSet, CancelledNoticesLeaveNoMemoryBehind) {
  for (int time = 1; time <= 100; ++time) at(time, {});
  const ElRef far = make({});
  const auto churn = [&](int times) {
    for (int pass = 0; pass < times; ++pass) {
      el_schedule_at(kInMain, far, 1e9 + pass, "Far");
      el_cancel(kInMain, far, "Far");
    }
    return memoryInUse();
  };
  const std::size_t early = churn(10'000);
  EXPECT_LE(churn(1'000'000), early + 16'384);
  EXPECT_EQ(simulate(), "");
  EXPECT_EQ(el_shared.time, 100);
}

TEST_F(EventSet, ACancelledLastNoticeDoesNotHoldUpEarlierOnes) {
  std::vector<ElRef> notices;
  for (int index = 0; index < 200; ++index) notices.push_back(at(1000 + index, {}));
  for (const ElRef notice : notices) el_cancel(kInMain, notice, "it");
  EXPECT_EQ(simulate(), "");
  EXPECT_EQ(el_shared.time, 0);
  std::vector<double> times;
  for (int index = 200; index > 0; --index) at(index, {{act([&] { times.push_back(el_shared.time); })}});
  EXPECT_EQ(simulate(), "");
  EXPECT_EQ(times.size(), 200);
  EXPECT_TRUE(std::ranges::is_sorted(times));
}

TEST_F(EventSet, TiesThatArriveInOrderTakeAFewComparisonsEach) {
  constexpr int kTies = 20'000;
  int comparisons = 0;
  onComparison = [&] { ++comparisons; };
  for (int index = 0; index < kTies; ++index) {
    at(5, {}, kKeyed);
    at(5, {}, kFirst);
  }
  EXPECT_EQ(simulate(), "");
  EXPECT_LT(comparisons, 2 * kTies);
}

}  // namespace
}  // namespace elapse::rt
