// One inspected run: passes on what the probes and the timing routine see.
#include <optional>

#include "runtime/inspect/debugger.h"
#include "runtime/timing/conditions.h"
#include "runtime/timing/timing.h"

constinit bool el_probes_statements = false;
constinit bool el_probes_creations = false;

namespace elapse::rt {
namespace {

class Session;
constinit const ElInspection* modelsInspection = nullptr;
constinit Session* session = nullptr;

class Session final : public Inspector, public TimingObserver {
 public:
  Session(const ElProgram& program, const Options& options)
      : roster_(program, *modelsInspection), chronicle_(options, *modelsInspection, roster_) {
    if (options.inspection.debugs)
      debugger_.emplace(options.inspection, *modelsInspection, roster_, chronicle_);
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() override { stopProbing(); }

  void begin() override {
    session = this;
    el_probes_statements = el_probes_creations = true;
    timing.observer = this;
    updateCaution();
    if (debugger_) Debugger::catchCtrlC();
  }

  void finish() override {
    timing.observer = nullptr;
    stopProbing();
    chronicle_.finish();
    if (debugger_ && debugger_->hasQuit()) throw RunAbandoned{};
  }

  void noteChange(ElAt at, const ElNotice& notice, NoticeChange change) override {
    unlessBusy([&] { chronicle_.noteChange(at, notice, change); });
  }

  void beforeControl(const ElNotice& notice) override {
    unlessBusy([&] {
      const Process& process = chronicle_.beginTurn(notice);
      if (Debugger* debugger = attached()) debugger->beforeTurn(process);
      chronicle_.giveControl();
      el_probes_statements = attached() != nullptr || chronicle_.isRecording();
    });
  }

  void afterControl() override {
    unlessBusy([&] {
      const Process& process = *chronicle_.actor();
      const bool hasEnded = chronicle_.endTurn();
      if (Debugger* debugger = attached()) debugger->afterTurn(process, hasEnded);
      chronicle_.forgetEnded();
      el_probes_statements = true;
    });
  }

  void noteEnding(ElAt at, const Outcome& outcome) override {
    unlessBusy([&] {
      chronicle_.writeOpening();
      if (Debugger* debugger = attached()) debugger->atEnding(at, outcome);
    });
  }

  void noteStatement(ElAt at) {
    if (isTrial()) return;
    unlessBusy([&] {
      Debugger* debugger = attached();
      if (debugger != nullptr) debugger->checkWatches();
      chronicle_.noteStatement(*at->site);
      if (debugger != nullptr) debugger->atStatement(at);
    });
  }

  void noteReturn(ElAt at) {
    if (isTrial()) return;
    unlessBusy([&] {
      if (Debugger* debugger = attached()) debugger->atReturn(at);
      chronicle_.noteReturn(at);
    });
  }

  void noteCreation(ElRef object) { roster_.noteCreation(object, chronicle_.lastSite()); }

 private:
  static void stopProbing() {
    el_probes_statements = el_probes_creations = false;
    session = nullptr;
  }

  // A sleeper's condition is being tried at a time that may never come.
  bool isTrial() const {
    return isTesting() &&
           (chronicle_.actor() == nullptr || chronicle_.actor()->reference != timing.current->self);
  }

  Debugger* attached() { return debugger_ && debugger_->isAttached() ? &*debugger_ : nullptr; }

  // `Traced_As` and the keys of `break ties` are the model's code, and come back here.
  template <typename Action>
  void unlessBusy(const Action& action) {
    if (isBusy_) return;
    struct Busy {
      bool& flag;
      ~Busy() { flag = false; }
    } const busy{isBusy_ = true};
    action();
  }

  Roster roster_;
  Chronicle chronicle_;
  std::optional<Debugger> debugger_;
  bool isBusy_ = false;
};

}  // namespace
}  // namespace elapse::rt

using namespace elapse::rt;

void el_probe_statement(ElAt at) { session->noteStatement(at); }
void el_probe_return(ElAt at) { session->noteReturn(at); }
void el_probe_creation(ElRef object) { session->noteCreation(object); }

void el_use_inspection(const ElInspection* inspection) {
  modelsInspection = inspection;
  makeInspector = [](const ElProgram& program, const Options& options) -> std::unique_ptr<Inspector> {
    return std::make_unique<Session>(program, options);
  };
}
