#include "runtime/experiment/experiment.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "runtime/experiment/dispatch.h"
#include "runtime/experiment/incidents.h"
#include "runtime/experiment/precision.h"
#include "runtime/experiment/warm_up.h"
#include "runtime/random/streams.h"
#include "runtime/report/csv_journal.h"
#include "runtime/report/report.h"
#include "runtime/workers/ctrl_c.h"

namespace elapse::rt {
namespace {

constexpr std::uint64_t kPilotRuns = 5;
// Enough for a smooth line. The other runs are spared the recording.
constexpr std::uint64_t kRunsWithSeries = 20;

// A single run is made here, so that it has the terminal to itself.
class OwnProcess final : public Crew {
 public:
  OwnProcess(const ElProgram& program, Inspector* inspector) : program_(program), inspector_(inspector) {}

  std::size_t size() const override { return 1; }
  void assign(const Task& task) override { task_ = task; }
  std::vector<RunRecord> collect(std::chrono::microseconds /*patience*/) override {
    Replication replication = replicate(program_, task_.settings, inspector_);
    if (replication.outcome.kind == Outcome::Kind::Interrupted) {
      showOnError(describe(replication.outcome));
      throw CtrlC{};
    }
    return {recordOf(task_, std::move(replication))};
  }

 private:
  const ElProgram& program_;
  Inspector* inspector_;
  Task task_;
};

void removeFiles(const RunRecord& record) {
  for (const std::string& path : record.findings.files) unlink(path.c_str());
}

// The ordinal of a run is its replication's index times the number of scenarios, plus its scenario.
class Experiment {
 public:
  Experiment(const ElProgram& program, const Options& options, const Invocation& invocation,
             const Cluster& cluster)
      : program_(program),
        options_(options),
        scenarioCount_(options.scenarios.rows.size()),
        outputs_(options),
        inspector_(inspectorFor(program, options)),
        report_{options, invocation, Summary(scenarioCount_)},
        incidents_(report_),
        crew_(cluster.makeCrew(program, options.jobs, input_)),
        seriesAsked_(report_.summary.shapes().size()) {
    report_.warmUp = options.warmUp;
    if (outputs_.csv) journal_.emplace(*outputs_.csv, options, store_, input_);
  }

  int conduct() {
    try {
      if (options_.choosesWarmUp) chooseWarmUp();
      replicateAll();
    } catch (const CtrlC&) {
      if (!options_.isOneRun()) showOnError(interruptionNote());
      return kInterrupted;
    }
    return conclude();
  }

 private:
  Task taskFor(std::size_t scenario, std::uint64_t replication) const {
    Task task;
    RunSettings& settings = task.settings;
    settings.seed = options_.seed;
    settings.replication = replication;
    settings.arguments = options_.arguments;
    for (const ElParameter* parameter : options_.scenarios.parameters)
      settings.parameters.push_back(
          {parameter->name, options_.scenarios.rows[scenario][settings.parameters.size()]});
    settings.observation = {.isExperiment = true, .warmUp = report_.warmUp, .until = options_.until};
    return task;
  }

  std::string fileTag(std::size_t scenario, std::uint64_t replication) const {
    return scenarioCount_ == 1 ? joinParts("r", replication)
                               : joinParts("s", scenario + 1, ".r", replication);
  }

  Task pilotTask(std::uint64_t ordinal) const {
    const std::size_t scenario = ordinal / kPilotRuns;
    Task task = taskFor(scenario, ordinal % kPilotRuns + 1);
    task.settings.seed = options_.seed.value_or(kDefaultRunSeed);
    task.settings.observation.recordsSeries = true;
    task.settings.fileTag = "pilot." + fileTag(scenario, task.settings.replication);
    return task;
  }

  // A pilot that fails is passed over: the run of that number will say why.
  void chooseWarmUp() {
    WarmUpChoice choice;
    std::vector<std::vector<Series>> pilots;
    const auto take = [&](const RunRecord& record) {
      pilots.push_back(record.findings.series);
      if (pilots.size() == kPilotRuns) choice.consider(std::exchange(pilots, {}));
      return true;
    };
    const std::uint64_t count = kPilotRuns * scenarioCount_;
    RunStore store;
    Progress progress("pilot runs", count, 0);
    dispatch({count, count, [this](std::uint64_t ordinal) { return pilotTask(ordinal); }, removeFiles, take},
             *crew_, store, progress);
    report_.warmUp = choice.time();
    report_.remarks.push_back(choice.explanation());
  }

  Task mainTask(std::uint64_t ordinal) {
    const std::size_t scenario = ordinal % scenarioCount_;
    Task task = taskFor(scenario, options_.firstReplication() + ordinal / scenarioCount_);
    const bool isCharted = outputs_.html && scenario < seriesAsked_.size();
    task.settings.observation.recordsSeries = isCharted && seriesAsked_[scenario]++ < kRunsWithSeries;
    task.keepsHistograms = isCharted || options_.isOneRun();
    if (!options_.isOneRun()) {
      task.settings.fileTag = fileTag(scenario, task.settings.replication);
    } else if (input_.isLoaded() || (journal_ && isatty(STDIN_FILENO) == 0)) {
      task.settings.prepareInput = [this] {
        input_.load();
        input_.connect();
      };
    }
    return task;
  }

  void receive(RunRecord& record) {
    if (record.status != 0 && !options_.isOneRun()) {
      record.failure = joinParts("error: the model stopped with the status ", record.status, "\n");
      record.findings = {{}, {}, {}, std::move(record.findings.files), {}};
    }
    if (journal_ && record.failure.empty()) journal_->append(record);
    record.findings.dataFiles.clear();
  }

  std::optional<PrecisionGoal> precisionGoal() const {
    if (!options_.precision) return std::nullopt;
    return PrecisionGoal(*options_.precision, options_, report_.summary);
  }

  bool take(const RunRecord& record, Progress& progress) {
    const std::size_t scenario = record.ordinal % scenarioCount_;
    report_.summary.add(scenario, record.findings);
    incidents_.add(record, progress);
    if (scenario + 1 < scenarioCount_) return true;
    ++report_.replications;
    const std::optional<PrecisionGoal> goal = precisionGoal();
    if (!goal || report_.replications < kFewestForPrecision) return true;
    // An interval narrows with the square root of the number of runs.
    const double excess = goal->excess();
    const double needed = std::ceil(static_cast<double>(report_.replications) * excess * excess);
    progress.expect(
        static_cast<std::uint64_t>(std::min(needed, static_cast<double>(options_.replicationCount()))) *
        scenarioCount_);
    return excess > 1;
  }

  void replicateAll() {
    const std::uint64_t count = options_.replicationCount() * scenarioCount_;
    const std::uint64_t certainCount = options_.precision ? kFewestForPrecision * scenarioCount_ : count;
    Progress progress("runs", options_.isOneRun() ? 0 : certainCount, store_.count());
    OwnProcess ownProcess(program_, inspector_.get());
    const Batch batch{count, certainCount, [this](std::uint64_t ordinal) { return mainTask(ordinal); },
                      [this](RunRecord& record) { receive(record); },
                      [&](const RunRecord& record) { return take(record, progress); }};
    const std::uint64_t taken = dispatch(batch, options_.isOneRun() ? ownProcess : *crew_, store_, progress);
    // How many runs went beyond those that `--precision` needed depends on the number of jobs.
    for (std::uint64_t ordinal = taken; ordinal < store_.end(); ++ordinal) {
      if (const std::optional<RunRecord> surplus = store_.get(ordinal)) removeFiles(*surplus);
    }
  }

  std::string interruptionNote() const {
    const std::string advice =
        journal_ ? joinParts("; their rows are in ", options_.csv, ", and `--resume` runs the rest") : "";
    return joinParts(report_.invocation.name, ": interrupted after ", store_.count(), " runs", advice, "\n");
  }

  int conclude() {
    const std::optional<PrecisionGoal> goal = precisionGoal();
    // Failed runs may be why a result is missing, and are the better explanation.
    if (goal && !incidents_.hasFailures()) goal->requireChosenResults(report_.replications);
    if (report_.summary.measures().empty()) {
      if (!options_.isOneRun() && !incidents_.hasFailures())
        report_.remarks.emplace_back(
            "The model reported no results. Use `report`, or keep global statistics.");
    } else if (goal && !goal->lacksChosenResult()) {
      report_.remarks.push_back(goal->remark(report_.replications));
    }
    incidents_.conclude();
    const RunRecord first = store_.get(0).value_or(RunRecord{});
    // The files come first, since a closed pipe on standard output must not cost them.
    if (journal_) journal_->finish(report_.replications);
    if (outputs_.json) outputs_.json->replaceWith(jsonReport(report_));
    if (outputs_.html) outputs_.html->replaceWith(htmlReport(report_));
    if (options_.isOneRun()) {
      for (const std::string& remark : report_.remarks) showOnError("note: " + remark + "\n");
      show(findingsText(first.findings));
    } else {
      show(summaryText(report_));
    }
    return incidents_.hasFailures() ? kRunTimeError : first.status;
  }

  const ElProgram& program_;
  const Options& options_;
  const std::size_t scenarioCount_;
  const CtrlCWatch watch_;
  const Outputs outputs_;
  const std::unique_ptr<Inspector> inspector_;
  Report report_;
  Incidents incidents_;
  SharedInput input_;
  RunStore store_;
  std::optional<CsvJournal> journal_;
  std::unique_ptr<Crew> crew_;
  std::vector<std::uint64_t> seriesAsked_;  // For each scenario that is charted.
};

}  // namespace

int conductExperiment(const ElProgram& program, const Options& options, const Invocation& invocation,
                      const Cluster& cluster) try {
  return Experiment(program, options, invocation, cluster).conduct();
} catch (const CtrlC&) {
  return kInterrupted;
}

}  // namespace elapse::rt
