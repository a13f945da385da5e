#include <cmath>

#include "runtime/timing/external.h"
#include "tests/unit/runtime/scripted_model.h"

namespace elapse::rt {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Processes = ScriptedModel;

TEST_F(Processes, AWaitInACalledRoutineResumesItsCallers) {
  const ElRef process =
      at(0, {{call({{wait(1), call({{wait(2), say("inner")}}), say("outer")}}), say("root")}});
  at(0.5, {{wait(2), say("other")}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("2.5 other", "3 inner", "3 outer", "3 root"));
  EXPECT_FALSE(isLive(process));
  EXPECT_EQ(el_current_process(), 0);
}

TEST_F(Processes, InterruptKeepsTheRemainingTime) {
  const ElRef worker =
      at(0, {{waiting([](ElFrame* frame) { return el_wait(frame, 10, true); }), say("done")}});
  at(4, {{act([&] {
            EXPECT_EQ(el_notice_status(kInMain, worker), 1);
            el_interrupt(kInMain, worker, "Worker");
            EXPECT_EQ(el_notice_status(kInMain, worker), 3);
            EXPECT_EQ(el_notice_time(kInMain, worker), 6);
            el_set_notice_time(kInMain, worker, 7);
          }),
          wait(20), act([&] { el_resume(kInMain, worker, "Worker"); })}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("31 done"));
}

TEST_F(Processes, ACancelledOrSuspendedProcessGoesOnWhenScheduled) {
  const ElRef waiter = at(0, {{wait(10), say("waiter")}});
  const ElRef dozer = at(0, {{waiting(el_suspend), say("dozer")}});
  at(1, {{act([&] {
       el_cancel(kInMain, waiter, "Waiter");
       el_schedule_in(kInMain, waiter, 2, "Waiter");
       el_schedule_now(kInMain, dozer, "Dozer");
     })}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("1 dozer", "3 waiter"));
}

TEST_F(Processes, ALoneProcessStillHonoursTheHorizonAndStop) {
  at(0, {{wait(1), say("a"), wait(5), say("b"), act(el_stop_simulation), wait(1), say("c")}});
  play([] { el_simulate_until(kInMain, 3); });
  note("paused");
  play([] { el_simulate_until(kInMain, 100); });
  note("stopped");
  simulate();
  EXPECT_THAT(log, ElementsAre("1 a", "3 paused", "6 b", "6 stopped", "7 c"));
}

TEST_F(Processes, EachWaitSetsTheClassVariableAndCallsBetween) {
  ElClosure routine{kElImmortal, 0, sizeof(ElClosure), nullptr};
  onRoutine = [&] { note("between " + std::to_string(el_current_event_class())); };
  const Step check =
      act([&] { note(std::exchange(firstVariable, 0) == el_current_process() ? "named" : "unnamed"); });
  at(0, {{check, wait(1), check, act([&] { el_set_between(&routine); }), wait(1), check}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("0 named", "1 named", "2 between 1", "2 named"));
}

TEST_F(Processes, DestroyingUnwindsFromTheInsideOutAsThatProcess) {
  ElRef victim = 0;
  const auto finally = [&](const char* name) {
    return [&, name] { note(el_current_process() == victim ? name : "someone else"); };
  };
  victim = at(0, {{call({{wait(10), say("never")}, finally("inner")})}, finally("outer")});
  at(2, {{act([&] { destroy(kInMain, victim); }), wait(1), say("after")}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("2 inner", "2 outer", "3 after"));
  EXPECT_EQ(el_shared.time, 3);
}

TEST_F(Processes, AProcessCanAbortItselfAndAnother) {
  const auto abort = [](const ElRef& target) {
    return waiting([&target](ElFrame* frame) { return el_abort(frame, target, "it"); });
  };
  const ElRef other = at(0, {{waiting(el_suspend)}, [&] { note("other"); }});
  ElRef self = 0;
  self = at(1, {{abort(other), call({{abort(self), say("never")}}), say("never")}, [&] { note("self"); }});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("1 other", "1 self"));
  EXPECT_FALSE(isLive(other) || isLive(self));
}

TEST_F(Processes, ForksInheritPriorityAndCanBeJoinedOrOutliveTheirParent) {
  const auto fork = [&](double length) {
    return act([this, length] { countedFork(make({{wait(length), say("fork")}}, kSecond)); });
  };
  at(2, {{say("plain")}});
  const ElRef parent = make({{fork(2), fork(3), waiting(el_wait_for_forks), say("joined"), fork(1)}});
  el_set_notice_priority(kInMain, parent, 1);
  el_schedule_now(kInMain, parent, "Parent");
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("2 fork", "2 plain", "3 fork", "3 joined", "4 fork"));
}

TEST_F(Processes, AJoinSurvivesAnInterruption) {
  const ElRef parent =
      at(0, {{act([&] { countedFork(make({{wait(5)}})); }), waiting(el_wait_for_forks), say("joined")}});
  at(1, {{act([&] { el_interrupt(kInMain, parent, "Parent"); }), wait(1),
          act([&] { el_resume(kInMain, parent, "Parent"); })}});
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("5 joined"));
}

TEST_F(Processes, ASavedEventCanScheduleItselfAgain) {
  ElRef event = 0;
  event = at(1, {{say("tick"), act([&] {
                    if (el_shared.time < 3) el_schedule_in(kInMain, event, 1, "Saved");
                  })}},
             kSavedEvent);
  EXPECT_EQ(simulate(), "");
  EXPECT_THAT(log, ElementsAre("1 tick", "2 tick", "3 tick"));
  EXPECT_TRUE(isLive(event));
}

TEST_F(Processes, AnExternalNoticeFramesItsRecord) {
  static std::string calls;
  calls.clear();
  setExternalEvents({.prime = [](ElAt) { calls += "prime "; },
                     .enter = [](ElAt, std::int64_t) { calls += "enter "; },
                     .leave = [](ElAt, std::int64_t) { calls += "leave "; },
                     .skip = [](ElAt, std::int64_t unit) { calls += "skip" + std::to_string(unit) + ' '; }});
  scheduleExternal(
      kInMain, make({{act([] { calls += el_current_is_external() ? "external " : "internal "; }), wait(1)}}),
      1, 5);
  const ElRef unwanted = make({}, kEvent);
  scheduleExternal(kInMain, unwanted, 2, 7);
  el_cancel(kInMain, unwanted, "it");
  EXPECT_EQ(simulate(), "");
  EXPECT_EQ(calls, "skip7 prime enter external leave ");
}

TEST_F(Processes, MisuseNamesTheProcessAndTheCause) {
  const auto errorOf = [&](Step step, ScriptedClass kind = kFirst) {
    restart();
    at(4, {{std::move(step)}}, kind);
    return simulate();
  };
  EXPECT_EQ(errorOf(wait(-1)), "the process First cannot wait for a negative time, -1");
  EXPECT_THAT(errorOf(wait(NAN)), HasSubstr("not a number"));
  EXPECT_THAT(errorOf(wait(1), kEvent), HasSubstr("`wait` cannot be used in the event Event"));
  EXPECT_THAT(errorOf(act([&] { at(3, {}); })), HasSubstr("at time 3, which is in the past"));
  EXPECT_THAT(errorOf(act([&] { el_schedule_now(kInMain, at(5, {}), "it"); })),
              HasSubstr("already scheduled for time 5"));
  EXPECT_THAT(errorOf(act([] { el_schedule_now(kInMain, el_current_process(), "it"); })),
              HasSubstr("it is running"));
  EXPECT_THAT(errorOf(act([&] { el_cancel(kInMain, make({}), "it"); })), HasSubstr("it is not scheduled"));
  EXPECT_THAT(errorOf(act([&] { el_resume(kInMain, at(5, {}), "it"); })), HasSubstr("not interrupted"));
  EXPECT_THAT(errorOf(act([] { el_cancel(kInMain, 0, "Boss"); })), HasSubstr("`Boss` is null"));
  EXPECT_THAT(errorOf(act([] { el_schedule_now(kInMain, el_object_new(kInMain, kThing), "T"); })),
              HasSubstr("`T` refers to a Thing"));
  EXPECT_THAT(errorOf(act([] { el_start_simulation(kInMain); }), kEvent), HasSubstr("already running"));
  EXPECT_THAT(errorOf(act([] { destroy(kInMain, el_current_process()); })),
              HasSubstr("use `return` or `abort`"));
  EXPECT_THAT(errorOf(act([&] {
                at(5, {});
                el_set_time(kInMain, 6);
              })),
              HasSubstr("a notice is due before that, at 5"));
  restart();
  ElFrame frame{kMainCall, nullptr, 0};
  EXPECT_THAT(play([&] { el_wait(&frame, 1, false); }), HasSubstr("outside a process"));
}

TEST_F(Processes, AFinallyPartCannotWaitOrDestroyWhatIsEnding) {
  ElRef victim = 0;
  const auto errorOf = [&](std::function<void()> finally) {
    restart();
    victim = at(0, {{wait(10)}, std::move(finally)});
    at(1, {{act([&] { destroy(kInMain, victim); })}});
    return simulate();
  };
  ElFrame frame{kMainCall, nullptr, 0};
  EXPECT_THAT(errorOf([&] { el_wait(&frame, 1, false); }), HasSubstr("in a `finally` part"));
  EXPECT_THAT(errorOf([&] { destroy(kInMain, victim); }), HasSubstr("it is being ended"));
  EXPECT_THAT(errorOf([&] { el_schedule_now(kInMain, victim, "it"); }), HasSubstr("it is being ended"));
}

TEST_F(Processes, BreakingTiesCannotChangeTheEventSet) {
  const ElRef first = at(1, {}, kKeyed);
  at(1, {}, kKeyed);
  onComparison = [&] { destroy(kInMain, first); };
  EXPECT_THAT(simulate(), HasSubstr("a function that breaks ties cannot"));
}

}  // namespace
}  // namespace elapse::rt
