#include "runtime/memory/arena.h"
#include "tests/unit/runtime/scripted_model.h"

namespace elapse::rt {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Watched {
  int value = 0;
  int reads = 0;
  ElWatch* head = nullptr;

  int read() {
    ++reads;
    el_watch(&head);
    return value;
  }
  void write(int next) {
    value = next;
    if (head != nullptr) el_changed(&head);
  }
};

bool hasReached(double time) {
  el_watch_time(time);
  return el_shared.time >= time;
}

class Conditions : public ScriptedModel {
 protected:
  static Step set(Watched& variable, int value) {
    return act([&variable, value] { variable.write(value); });
  }
  // Waits for a token and takes it.
  Script taker(std::string name) {
    return {{until([this] { return tokens.read() > 0; }), act([this] { tokens.write(tokens.value - 1); }),
             say(std::move(name))}};
  }

  Watched tokens;
  Watched other;
};

TEST_F(Conditions, SleepersKeepTheOrderInWhichTheyBeganAndRunBeforeNowNotices) {
  at(1, taker("a"), kSecond);
  at(2, taker("b"), kFirst);
  at(3, taker("c"), kSecond);
  at(4, {{act([&] { el_schedule_now(kInMain, make({{say("now")}}), "it"); }), set(tokens, 1), say("changer"),
          wait(1), set(tokens, 2)}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("4 changer", "4 a", "4 now", "5 b", "5 c"));
  EXPECT_EQ(tokens.head, nullptr);
}

TEST_F(Conditions, OnlyWhatTheLastTestReadIsWatched) {
  at(0, {{until([&] { return tokens.read() > 0 && other.read() > 0; }), say("met")}});
  at(1, {{set(other, 0), wait(1), set(tokens, 1), wait(1), set(tokens, 0), wait(1), set(other, 1), wait(1),
          set(tokens, 1)}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("5 met"));
  EXPECT_EQ(tokens.reads, 4);  // At 0, 2, 3 and 5.
}

TEST_F(Conditions, ADeadlineWakesExactlyAndALostOneNeverMovesTheClock) {
  at(0, {{until([&] { return tokens.read() > 0 || hasReached(300); }), say("won")}});
  at(0, {{until([&] { return other.read() > 0 || hasReached(6.5); }), say("late")}});
  at(6.5, {{say("timed")}});
  at(1, {{set(tokens, 1), set(tokens, 0), set(other, 0), wait(1), set(tokens, 1)}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("2 won", "6.5 late", "6.5 timed"));
  EXPECT_EQ(el_shared.time, 6.5);
}

TEST_F(Conditions, LostDeadlinesLeaveNoMemoryBehind) {
  for (int index = 0; index < 100; ++index) at(1e8 + index, {});
  at(0, {{until([&] { return tokens.read() > 0 || hasReached(1e9); })}});
  at(0, {{[&](ElFrame* frame) {
       tokens.write(0);
       return el_wait(frame, 1, false) ? Flow::YieldAndRepeat : Flow::Repeat;
     }}});
  play([] { el_simulate_until(kInMain, 1e4); });
  const std::size_t early = memoryInUse();
  play([] { el_simulate_until(kInMain, 3e5); });
  EXPECT_EQ(memoryInUse(), early);
  EXPECT_EQ(tokens.reads, 300'002);
}

TEST_F(Conditions, AnInterruptedSleeperIgnoresChangesButKeepsItsPlace) {
  const ElRef first = at(0, taker("a"));
  at(0, taker("b"));
  at(0, taker("c"));
  at(1, {{act([&] { el_interrupt(kInMain, first, "A"); }), set(tokens, 1), wait(1),
          act([&] { el_resume(kInMain, first, "A"); }), wait(1), set(tokens, 2)}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("1 b", "3 a", "3 c"));
}

TEST_F(Conditions, ACancelledSleeperTestsAgainWhenItIsScheduled) {
  const ElRef sleeper = at(0, taker("a"));
  at(1, {{act([&] {
            el_cancel(kInMain, sleeper, "A");
            el_schedule_at(kInMain, sleeper, 5, "A");
          }),
          set(tokens, 1)}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("5 a"));
}

TEST_F(Conditions, ASleeperCanBeDestroyedButNotScheduled) {
  const ElRef first = at(0, taker("a"));
  const ElRef second = at(0, {{until([&] { return other.read() > 0; })}});
  at(1, {{set(tokens, 1), act([&] { destroy(kInMain, first); }), wait(1),
          act([&] { el_schedule_now(kInMain, second, "B"); })}});
  EXPECT_THAT(simulate(), HasSubstr("it is waiting on a condition"));
  EXPECT_THAT(log, ElementsAre());
  EXPECT_EQ(tokens.head, nullptr);
}

TEST_F(Conditions, EveryOneOfManyReadsIsWatched) {
  std::vector<Watched> cells(3000);
  at(0, {{until([&] {
            int sum = 0;
            for (Watched& cell : cells) sum += cell.read() + other.read();
            return sum == 3;
          }),
          say("met")}});
  at(1, {{set(cells[0], 1), wait(1), set(cells[16], 1), wait(1), set(cells[2999], 1)}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("3 met"));
  EXPECT_EQ(cells[5].reads, 4);
}

TEST_F(Conditions, ReleasingAnArrayWakesItsReaderWhoseErrorNamesIt) {
  const ElRef array = el_array_new(kInMain, 1, 4, 8, kElPlainElements, 0, "Bins");
  at(0, {{until([&] {
       if (!isLive(array)) el_fail_element(kInMain, array, 3, "Bins");
       el_watch_element(kInMain, slotAs<ElArray>(array), 2);
       return false;
     })}},
     kSecond);
  at(1, {{act([&] { el_array_release(kInMain, array, "Bins"); })}});
  EXPECT_EQ(
      simulate(),
      "the array `Bins` has been released (the process Second was testing the condition that it waits for)");
}

TEST_F(Conditions, TheNoteGroupsStuckProcessesAndLeavesOutPlainSuspension) {
  at(0, taker("a"));
  at(0, taker("b"));
  at(0, {{waiting(el_suspend)}}, kKeyed);
  at(2, {{waiting([](ElFrame* frame) {
       return el_suspend_for(frame, el_text_from_bytes(kInMain, "a crane"));
     })}},
     kSecond);
  testing::internal::CaptureStderr();
  simulate();
  EXPECT_EQ(testing::internal::GetCapturedStderr(),
            "note: the simulation ended at time 2 with 3 processes still waiting\n"
            "  model.sim:7: 2 First processes wait until a condition holds\n"
            "  model.sim:7: Second waits for a crane\n");
  EXPECT_EQ(outcome.kind, Outcome::Kind::Returned);
}

}  // namespace
}  // namespace elapse::rt
