#include "runtime/experiment/replication.h"

#include <utility>

#include "runtime/experiment/hooks.h"
#include "runtime/experiment/milestones.h"
#include "runtime/experiment/series_recorder.h"
#include "runtime/io/paths.h"
#include "runtime/run/current.h"
#include "runtime/run/ending.h"
#include "runtime/statistics/catalog.h"

namespace elapse::rt {

Replication replicate(const ElProgram& program, RunSettings settings, Inspector* inspector) {
  Run run(program, std::move(settings));
  Replication replication{run.execute([&] {
                            if (inspector != nullptr) inspector->begin();
                            program.run();
                          }),
                          {}};
  // The first failure is the one to explain, and the first status that is not 0 stands.
  const auto follow = [&replication](Outcome later) {
    if (!replication.hasFinished() || later.kind == Outcome::Kind::Returned) return;
    if (later.kind != Outcome::Kind::Stopped || replication.outcome.status == 0)
      replication.outcome = std::move(later);
  };
  Findings& findings = replication.findings;
  if (replication.hasFinished() && el_is_experiment()) {
    follow(run.execute([&findings] {
      reportByDefault();
      findings.series = finishSeries();
    }));
  }
  while (replication.hasFinished() && hasEndHooksToRun()) follow(run.execute(runEndHooks));
  if (Driver* driver = currentSettings().driver) follow(catchEnding([driver] { driver->look(); }));
  follow(run.finish());
  if (inspector != nullptr) inspector->finish();
  findings.results = reportedResults();
  findings.histograms = reportedHistograms();
  findings.files = taggedFiles();
  findings.dataFiles = dataFiles();
  findings.missedWarmUp = isWarmUpPending();
  replication.mayLeaveState = currentCatalog().callsForeignCode != 0;
  return replication;
}

}  // namespace elapse::rt
