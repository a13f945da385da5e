// The command that a built model is.
#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "runtime/experiment/experiment.h"
#include "runtime/report/outputs.h"
#include "runtime/report/report.h"
#include "runtime/text/encoding.h"
#include "runtime/text/shell.h"

using namespace elapse::rt;

namespace {

int runPlainly(const ElProgram& program, const Options& options) {
  RunSettings settings;
  settings.arguments = options.arguments;
  const Replication replication =
      replicate(program, std::move(settings), inspectorFor(program, options).get());
  if (!replication.hasFinished()) {
    showOnError(describe(replication.outcome));
    return replication.outcome.kind == Outcome::Kind::Interrupted ? kInterrupted : kRunTimeError;
  }
  show(findingsText(replication.findings));
  return replication.outcome.status;
}

Invocation invocationOf(std::span<const char* const> words) {
  const std::string path = repairUtf8(words.empty() ? "model" : words.front());
  Invocation invocation{path.substr(path.rfind('/') + 1), shellWord(path), {}};
  // `elapse run` says how it was started itself. A program that this model starts must not inherit that.
  if (const char* command = std::getenv("ELAPSE_COMMAND")) invocation.command = repairUtf8(command);
  unsetenv("ELAPSE_COMMAND");
  for (const char* word : words.subspan(words.empty() ? 0 : 1)) invocation.words.push_back(repairUtf8(word));
  return invocation;
}

// Otherwise the first files to be opened would take their places. Opened so, they still refuse all use.
void occupyClosedStandardStreams() {
  for (int number = STDIN_FILENO; number <= STDERR_FILENO; ++number) {
    if (fcntl(number, F_GETFD) < 0) open("/dev/null", number == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace

int el_main(const ElProgram* program, int argc, char** argv) {
  // A closed pipe or a limit on file size should be an error with a cause, not a silent death.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  occupyClosedStandardStreams();
  const Cluster cluster;
  if (!cluster.isConductor()) {
    Cluster::serve(*program);
    return kSuccess;
  }
  const std::span<const char* const> words(argv, static_cast<std::size_t>(argc));
  const Invocation invocation = invocationOf(words);
  try {
    if (cluster.isCutOff()) throw UsageError("Slurm's tasks cannot reach each other; try `srun --mpi=pmi2`");
    const Options options = parseOptions(*program, words.empty() ? words : words.subspan(1));
    for (const std::string& warning : options.warnings)
      showOnError(joinParts(invocation.name, ": warning: ", warning, "\n"));
    if (!options.isExperiment) return runPlainly(*program, options);
    if (!options.wantsHelp) return conductExperiment(*program, options, invocation, cluster);
    show(helpText(*program, invocation.name));
    return kSuccess;
  } catch (const RunAbandoned&) {
    return kSuccess;
  } catch (const std::exception& error) {
    showOnError(joinParts(invocation.name, ": error: ", error.what(), "\n"));
    return dynamic_cast<const UsageError*>(&error) != nullptr ? kWrongUsage : kRunTimeError;
  }
}
