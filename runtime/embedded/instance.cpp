#include "runtime/embedded/instance.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <stdexcept>

#include "runtime/embedded/driven_run.h"
#include "runtime/experiment/parameters.h"
#include "runtime/run/interruption.h"
#include "runtime/text/message.h"
#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"

extern "C" const ElProgram el_program;

namespace elapse::rt {
namespace {

class Misuse : public std::runtime_error {
 public:
  template <typename... Parts>
  explicit Misuse(const Parts&... parts) : std::runtime_error(joinParts(parts...)) {}
};

template <typename T>
T* required(T* argument, const char* what) {
  if (argument == nullptr) throw Misuse(what, " is NULL");
  return argument;
}

std::string suggestionFor(const char* name, const std::vector<std::string>& known) {
  const std::string tail = ':' + foldCase(name);
  const auto qualified =
      std::ranges::find_if(known, [&](const std::string& one) { return foldCase(one).ends_with(tail); });
  const std::string nearest = qualified != known.end() ? *qualified : nearestName(name, known);
  return nearest.empty() ? "" : "; did you mean `" + nearest + "`?";
}

// What was reported comes before a global of the same name, and the exact spelling before any other.
template <typename Item>
const Item& findNamed(const char* kind, const char* name, const std::vector<Item>& reported,
                      const std::vector<Item>& globals, const char* advice) {
  const std::string folded = foldCase(required(name, "the name"));
  std::vector<std::string> names;
  for (const std::vector<Item>* items : {&reported, &globals}) {
    if (const auto exact = std::ranges::find(*items, name, &Item::name); exact != items->end()) return *exact;
    for (const Item& item : *items) {
      if (foldCase(item.name) == folded) return item;
      names.push_back(item.name);
    }
  }
  const std::string suggestion = suggestionFor(name, names);
  throw Misuse("there is no ", kind, " ", excerpt(name), advice, suggestion);
}

class Instance final : public ElapseModel {
 public:
  bool claim(const char* folder) {
    if (isOpen_.exchange(true)) return false;
    folder_ = folder;
    settings_ = {};
    settings_.observation.isExperiment = true;
    message_.clear();
    return true;
  }

  void close() noexcept override {
    if (reset() == ELAPSE_OK) isOpen_ = false;
  }

  [[nodiscard]] const char* message() const noexcept override { return message_.c_str(); }
  [[nodiscard]] std::int64_t parameterCount() const noexcept override { return el_program.parameterCount; }

  [[nodiscard]] const char* parameter(std::int64_t index, Detail detail) const noexcept override {
    static constexpr const char* kModes[] = {"integer", "double", "boolean", "text"};
    if (index < 0 || index >= parameterCount()) return nullptr;
    const ElParameter& found = el_program.parameters[index];
    return detail == Detail::Name   ? found.name
           : detail == Detail::Mode ? kModes[found.mode]
                                    : found.defaultValue;
  }

  ElapseStatus set(const char* name, const char* value) noexcept override {
    return configure([&] { setParameter(parameterNamed(name), required(value, "the value")); });
  }

  ElapseStatus setNumber(const char* name, double value) noexcept override {
    return configure([&] { setParameter(parameterNamed(name), shortestNumeral(value)); });
  }

  ElapseStatus setSeed(std::uint64_t seed, std::uint64_t replication) noexcept override {
    return configure([&] {
      if (replication == 0) throw Misuse("replications count from 1");
      settings_.seed = seed;
      settings_.replication = replication;
    });
  }

  ElapseStatus setWarmUp(double time) noexcept override {
    return configure([&] {
      if (!(time >= 0)) throw Misuse("the warm-up needs a time from 0 up, not ", time);
      settings_.observation.warmUp = time;
    });
  }

  ElapseStatus setMemoryLimit(std::uint64_t bytes) noexcept override {
    return configure([&] { settings_.memoryLimit = bytes; });
  }

  ElapseStatus runUntil(double until) noexcept override {
    return serve([&] {
      if (!hasEnded() && !(until >= time()))
        throw Misuse("cannot run until time ", until, ": the clock shows ", time());
      return advance([&] { run_->runUntil(until); });
    });
  }

  ElapseStatus finish() noexcept override {
    return serve([&] { return advance([&] { run_->finish(); }); });
  }

  ElapseStatus reset() noexcept override {
    return serve([&] {
      run_.reset();
      return ELAPSE_OK;
    });
  }

  void interrupt() noexcept override {
    if (isRunning_) requestInterruption();
  }

  [[nodiscard]] bool hasEnded() const noexcept override { return run_ && run_->outcome(); }
  [[nodiscard]] double time() const noexcept override { return view().time; }

  [[nodiscard]] std::int64_t resultCount() const noexcept override {
    return std::ssize(view().reported.results);
  }

  [[nodiscard]] const char* resultName(std::int64_t index) const noexcept override {
    return index >= 0 && index < resultCount() ? view().reported.results[index].name.c_str() : nullptr;
  }

  ElapseStatus result(const char* name, double* value) noexcept override {
    return serve([&] {
      *required(value, "the place for the value") =
          findNamed("result", name, view().reported.results, view().globals.results, progress()).value;
      return ELAPSE_OK;
    });
  }

  ElapseStatus histogram(const char* name, ElapseHistogram* histogram) noexcept override {
    return serve([&] {
      const Histogram& found =
          findNamed("histogram", name, view().reported.histograms, view().globals.histograms, progress());
      *required(histogram, "the place for the histogram") = {found.low, found.width, std::ssize(found.cells),
                                                             found.cells.data()};
      return ELAPSE_OK;
    });
  }

 private:
  [[nodiscard]] const DrivenRun::View& view() const { return run_ ? run_->view() : nothingSeen_; }
  [[nodiscard]] const char* progress() const {
    return !run_ ? " before the run has started" : hasEnded() ? "" : " so far";
  }

  template <typename Action>
  ElapseStatus serve(const Action& action) noexcept {
    if (isBusy_.exchange(true)) return ELAPSE_BUSY;
    ElapseStatus status = ELAPSE_FAILED;
    message_.clear();
    try {
      try {
        if (!isOpen_) throw Misuse("the model has been closed");
        if (run_ && !hasEnded() && process_ != getpid())
          throw Misuse("a paused run does not survive `fork`; open another instance");
        status = action();
      } catch (const Misuse& misuse) {
        status = ELAPSE_MISUSE;
        message_ = misuse.what();
      } catch (const std::system_error& error) {
        message_ = joinParts("cannot start the model's thread: ", error.what());
      }
    } catch (const std::bad_alloc&) {
      message_ = "out of memory";  // Short enough to need none.
    }
    isRunning_ = false;
    isBusy_ = false;
    return status;
  }

  template <typename Change>
  ElapseStatus configure(const Change& change) noexcept {
    return serve([&] {
      if (run_) throw Misuse("a run has been started; call `elapse_reset` before changing a setting");
      change();
      return ELAPSE_OK;
    });
  }

  template <typename Step>
  ElapseStatus advance(const Step& step) {
    if (!run_) {
      forgetInterruption();
      process_ = getpid();
      run_.emplace(el_program, settings_, folder_);
    }
    isRunning_ = true;
    step();
    return hasEnded() ? explain(*run_->outcome()) : ELAPSE_OK;
  }

  ElapseStatus explain(const Outcome& outcome) {
    using enum Outcome::Kind;
    if (outcome.kind == Returned || outcome.kind == Stopped) {
      if (outcome.status == 0) return ELAPSE_OK;
      message_ = joinParts("the model ended with the status ", outcome.status);
      return ELAPSE_FAILED;
    }
    message_ = describe(outcome);
    message_.pop_back();
    return outcome.kind == Interrupted ? ELAPSE_INTERRUPTED : ELAPSE_FAILED;
  }

  static const ElParameter& parameterNamed(const char* name) {
    if (const ElParameter* found = findParameter(el_program, required(name, "the name"))) return *found;
    std::vector<std::string> names;
    for (const ElParameter& known : parametersOf(el_program)) names.emplace_back(known.name);
    throw Misuse("the model has no parameter ", excerpt(name), suggestionFor(name, names));
  }

  void setParameter(const ElParameter& parameter, const std::string& value) {
    if (!isValueOf(parameter.mode, value)) {
      throw Misuse("the parameter `", parameter.name, "` needs ", describeMode(parameter.mode),
                   ", but was given ", excerpt(value));
    }
    std::erase_if(settings_.parameters,
                  [&](const ParameterSetting& setting) { return setting.name == parameter.name; });
    settings_.parameters.push_back({parameter.name, value});
  }

  std::atomic<bool> isOpen_ = false, isBusy_ = false, isRunning_ = false;
  std::string folder_;
  pid_t process_ = 0;  // The one that has the run's thread.
  RunSettings settings_;
  std::optional<DrivenRun> run_;
  const DrivenRun::View nothingSeen_;
  std::string message_;
};

}  // namespace
}  // namespace elapse::rt

ElapseModel* elapse_claim_instance(const char* folder) {
  // A host may exit with a run still paused, after the runtime's own data has gone.
  [[clang::no_destroy]] static elapse::rt::Instance instance;
  return instance.claim(folder) ? &instance : nullptr;
}
