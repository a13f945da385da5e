#include "runtime/experiment/replication.h"

#include <utility>

namespace elapse::rt {

Replication replicate(const ElProgram& program, RunSettings settings) {
  Run run(program, std::move(settings));
  Replication replication{run.execute(program.run), reportedResults()};
  // The first failure is the one to explain; a failed write would usually fail again here.
  Outcome closing = run.finish();
  if (replication.hasFinished() && closing.kind != Outcome::Kind::Returned)
    replication.outcome = std::move(closing);
  return replication;
}

}  // namespace elapse::rt
