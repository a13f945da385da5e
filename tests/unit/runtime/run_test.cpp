#include <csignal>
#include <stdexcept>

#include "tests/unit/runtime/scripted_model.h"

namespace elapse::rt {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Runs = ScriptedModel;

constexpr ElSite kDeepSite{"model.sim", "Deep", nullptr, 3, 0};

void poll(ElAt at) {
  if (reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) < el_shared.stackLimit) el_poll(at);
}

std::int64_t descend(ElAt caller, std::int64_t levels) {
  const ElCall call{&kDeepSite, caller};
  poll(&call);
  return levels == 0 ? 0 : descend(&call, levels - 1) + 1;
}

TEST_F(Runs, AnErrorShowsThePlaceTheTimeAndTheChain) {
  const ElSite definition{"pool.sim", "seize", nullptr, 40, 0};
  const ElSite user{"shop.sim", "Shop'Serve", &definition, 12, 0};
  const ElSite hidden{"shop.sim", "file", nullptr, 1, 1};
  const ElCall outer{&user, kInMain};
  const ElCall inner{&hidden, &outer};
  el_set_time(kInMain, 2.5);
  play([&] { el_fail_because(&inner, "no room"); });
  EXPECT_EQ(outcome.kind, Outcome::Kind::Failed);
  EXPECT_EQ(describe(outcome),
            "shop.sim:12: error: no room\n"
            "  at simulation time 2.5\n"
            "  in Shop'Serve at shop.sim:12\n"
            "    expanded from seize at pool.sim:40\n"
            "  called from main at model.sim:90\n");
}

TEST_F(Runs, StopReturnsItsStatusAndANewRunStartsAfresh) {
  at(3, {{act([] { el_stop(kInMain, 4); })}});
  at(5, {{say("never")}});
  simulate();
  EXPECT_EQ(outcome.kind, Outcome::Kind::Stopped);
  EXPECT_EQ(outcome.status, 4);
  restart();
  EXPECT_EQ(simulate(), "");
  EXPECT_EQ(el_shared.time, 0);
  EXPECT_THAT(log, ElementsAre());
}

TEST_F(Runs, SnapRunsAfterAnErrorAndCannotHideIt) {
  onRoutine = [&] {
    note("snap");
    el_fail_because(kInMain, "second");
  };
  static const ElProgram* running;
  running = &program;
  program.snap = [](ElAt at) { running->callRoutine(at, nullptr); };
  EXPECT_EQ(play([] { el_fail_because(kInMain, "first"); }), "first");
  EXPECT_THAT(log, ElementsAre("0 snap"));
}

TEST_F(Runs, AMillionCallsFitAndEndlessRecursionIsAnError) {
  EXPECT_EQ(play([] { EXPECT_EQ(descend(kInMain, 1'000'000), 1'000'000); }), "");
  EXPECT_THAT(play([] { descend(kInMain, INT64_MAX); }), HasSubstr("stack"));
  EXPECT_LT(outcome.chain.size(), 20);
  EXPECT_EQ(outcome.chain.back().routine, "main");
  EXPECT_THAT(describe(outcome), HasSubstr("more calls"));
  EXPECT_EQ(play([] { descend(kInMain, 10); }), "");
}

TEST_F(Runs, EndlessRecursionThroughWaitingFramesIsAnError) {
  EXPECT_THAT(play([] {
                for (ElAt at = kInMain;;) at = new (el_block_new(at, sizeof(ElFrame))) ElCall{&kDeepSite, at};
              }),
              HasSubstr("stack"));
}

TEST_F(Runs, ATimeLimitEndsALoopAndDoesNotLinger) {
  const auto spin = [] {
    for (;;) poll(kInMain);
  };
  EXPECT_EQ(run->execute(spin, nullptr, std::chrono::milliseconds(5)).kind, Outcome::Kind::TimedOut);
  EXPECT_EQ(play([] { poll(kInMain); }), "");
}

TEST_F(Runs, ControlCStopsAProcessThatWaitsForEver) {
  const auto outer = std::signal(SIGINT, SIG_DFL);
  at(0, {{[](ElFrame* frame) {
       if (el_shared.time == 7) std::raise(SIGINT);
       return el_wait(frame, 1, false) ? Flow::YieldAndRepeat : Flow::Repeat;
     }}});
  simulate();
  std::signal(SIGINT, outer);
  EXPECT_EQ(outcome.kind, Outcome::Kind::Interrupted);
  EXPECT_THAT(describe(outcome),
              HasSubstr("model.sim:7: error: the run was interrupted\n  at simulation time 8"));
}

TEST_F(Runs, TheHostAnswersOrFailsTheBody) {
  struct Echo : Host {
    std::string answer(std::int64_t request, std::int64_t /*first*/, std::int64_t /*second*/,
                       std::string_view text) override {
      if (request != 1) throw std::runtime_error("no such request");
      return std::string(text) + '!';
    }
    std::string locateFile(std::string_view name, bool /*forOutput*/) override { return std::string(name); }
  } host;
  const auto ask = [](std::int64_t request) {
    return [request] {
      EXPECT_STREQ(el_text_bytes(el_ask_host(kInMain, request, 0, 0, el_text_from_bytes(kInMain, "hi"))),
                   "hi!");
    };
  };
  EXPECT_EQ(run->execute(ask(1), &host).kind, Outcome::Kind::Returned);
  EXPECT_EQ(run->execute(ask(2), &host).cause, "no such request");
  EXPECT_THAT(play(ask(1)), HasSubstr("only by a definition"));
}

TEST_F(Runs, AForeignRoutineIsFoundOrNamed) {
  auto* hypot = reinterpret_cast<double (*)(double, double)>(
      el_foreign_symbol(kInMain, "libm.so.6", "hypot", ".", "`F`"));
  EXPECT_EQ(hypot(3, 4), 5);
  EXPECT_THAT(play([] { el_foreign_symbol(kInMain, "libm.so.6", "hippo", "", "`F`"); }),
              HasSubstr("no C function `hippo` for `F`"));
  EXPECT_THAT(play([] { el_foreign_symbol(kInMain, "libabsent.so", "f", "", "`F`"); }),
              HasSubstr("cannot load"));
}

}  // namespace
}  // namespace elapse::rt
