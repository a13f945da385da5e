// A stand-in for generated code: notices whose routines are lists of steps.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "runtime/interface.h"
#include "runtime/memory/objects.h"
#include "runtime/run/host.h"
#include "runtime/text/numerals.h"

namespace elapse::rt {

inline constexpr ElSite kMainSite{"model.sim", "main", nullptr, 90, 0};
inline constexpr ElCall kMainCall{&kMainSite, nullptr};
inline constexpr ElAt kInMain = &kMainCall;

// Class numbers. The ranks follow this order, and `kKeyed` breaks ties by low `key`.
enum ScriptedClass : std::int64_t { kThing = 2, kFirst, kSecond, kKeyed, kEvent, kSavedEvent, kClassCount };

enum class Flow : std::uint8_t { Next, Yield, YieldAndRepeat, Repeat };
using Step = std::function<Flow(ElFrame*)>;

struct Script {
  std::vector<Step> steps;
  std::function<void()> finally = {};  // Runs if the process is unwound.
};

class ScriptedModel : public testing::Test {
 protected:
  struct Frame {
    ElFrame head;
    const Script* script;
    Frame* callee;
  };
  struct Notice {
    ElNotice head;
    std::int64_t key;
    Frame frame;
  };

  ScriptedModel() {
    model = this;
    restart();
  }

  void restart(RunSettings settings = {}) {
    run.reset();
    run = std::make_unique<rt::Run>(program, std::move(settings));
    log.clear();
  }

  // The cause of the error with which `code` ends, or nothing.
  std::string play(const std::function<void()>& code) { return (outcome = run->execute(code)).cause; }
  std::string simulate() {
    return play([] { el_start_simulation(kInMain); });
  }

  ElRef make(Script script, ScriptedClass kind = kFirst) {
    const ElRef reference = el_object_new(kInMain, kind);
    auto* notice = slotAs<Notice>(reference);
    el_notice_init(&notice->head);
    notice->key = 0;
    notice->frame = frameFor(std::move(script), nullptr);
    return reference;
  }
  ElRef at(double time, Script script, ScriptedClass kind = kFirst) {
    const ElRef reference = make(std::move(script), kind);
    el_schedule_at(kInMain, reference, time, "it");
    return reference;
  }

  void note(const std::string& what) { log.push_back(shortestNumeral(el_shared.time) + ' ' + what); }

  static Step act(std::function<void()> action) {
    return [action = std::move(action)](ElFrame*) {
      action();
      return Flow::Next;
    };
  }
  Step say(std::string what) {
    return act([this, what = std::move(what)] { note(what); });
  }
  static Step waiting(std::function<bool(ElFrame*)> statement) {
    return [statement = std::move(statement)](ElFrame* frame) {
      return statement(frame) ? Flow::Yield : Flow::Next;
    };
  }
  static Step wait(double delay) {
    return waiting([delay](ElFrame* frame) { return el_wait(frame, delay, false); });
  }
  static Step until(std::function<bool()> condition) {
    return [condition = std::move(condition)](ElFrame* frame) {
      el_condition_begin(&frame->call);
      if (!condition()) return el_condition_sleep(frame, nullptr) ? Flow::YieldAndRepeat : Flow::Repeat;
      el_condition_met();
      return Flow::Next;
    };
  }
  // Calls a routine that can wait.
  Step call(Script script) {
    return [this, script = std::move(script)](ElFrame* head) {
      auto* frame = reinterpret_cast<Frame*>(head);
      frame->callee = new (el_block_new(&head->call, sizeof(Frame))) Frame(frameFor(script, &head->call));
      return step(&frame->callee->head) ? Flow::Next : Flow::Yield;
    };
  }

  static void countedFork(ElRef fork) {
    el_count_fork(kInMain, fork);
    el_fork(kInMain, fork);
  }

  static void destroy(ElAt at, ElRef reference) {
    el_notice_retire(at, slotAs<ElNotice>(reference));
    el_object_free(reference);
  }

  static inline ScriptedModel* model = nullptr;
  std::int64_t firstVariable = 0;
  std::function<void()> onComparison = [] {};
  std::function<void()> onRoutine = [] {};
  ElClass classes[kClassCount] = {
      {},
      {},
      {"Thing", 24, kElObjectClass, 0, [](ElAt at) { return el_object_new(at, kThing); }, nullptr, nullptr,
       nullptr, nullptr, 0},
      {"First", sizeof(Notice), kElProcessClass, 1, nullptr, destroy, start, nullptr, &firstVariable, 0},
      {"Second", sizeof(Notice), kElProcessClass, 2, nullptr, destroy, start, nullptr, nullptr, 0},
      {"Keyed", sizeof(Notice), kElProcessClass, 3, nullptr, destroy, start, hasLowerKey, nullptr, 0},
      {"Event", sizeof(Notice), kElEventClass, 4, nullptr, destroy, startEvent, nullptr, nullptr, 0},
      {"Saved", sizeof(Notice), kElSavedEventClass, 5, nullptr, destroy, startEvent, nullptr, nullptr, 0}};
  ElProgram program{
      classes, kClassCount, nullptr, 0, nullptr, [](ElAt, ElClosure*) { model->onRoutine(); }, nullptr, 0};
  std::unique_ptr<rt::Run> run;
  Outcome outcome;
  std::vector<std::string> log;

 private:
  static constexpr ElSite kScriptSite{"model.sim", "Script", nullptr, 7, 0};

  Frame frameFor(Script script, ElAt caller) {
    return {{{&kScriptSite, caller}, resume, 0}, &scripts_.emplace_back(std::move(script)), nullptr};
  }

  static bool step(ElFrame* head) {
    auto* frame = reinterpret_cast<Frame*>(head);
    const Script& script = *frame->script;
    for (;;) {
      if (frame->callee != nullptr) el_block_free(std::exchange(frame->callee, nullptr), sizeof(Frame));
      if ((head->state & 1) != 0 && script.finally) script.finally();
      const auto index = static_cast<std::size_t>(head->state / 2);
      if ((head->state & 1) != 0 || index == script.steps.size()) return true;
      const Flow flow = script.steps[index](head);
      if (flow == Flow::Next || flow == Flow::Yield) head->state += 2;
      if (flow == Flow::Yield || flow == Flow::YieldAndRepeat) return false;
    }
  }
  EL_STEP static bool resume(ElFrame* head) { return step(head); }
  EL_STEP static bool start(ElNotice* notice) { return step(&reinterpret_cast<Notice*>(notice)->frame.head); }
  EL_STEP static bool startEvent(ElNotice* notice) {
    Frame frame = reinterpret_cast<Notice*>(notice)->frame;
    if (classOf(notice->self) == kEvent) destroy(kInMain, notice->self);
    return step(&frame.head);
  }
  static bool hasLowerKey(ElAt /*at*/, ElRef first, ElRef second) {
    model->onComparison();
    return slotAs<Notice>(first)->key < slotAs<Notice>(second)->key;
  }

  std::deque<Script> scripts_;
};

}  // namespace elapse::rt
