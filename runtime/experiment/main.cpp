// The command that a built model is.
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "runtime/experiment/options.h"
#include "runtime/experiment/replication.h"
#include "runtime/text/message.h"

using namespace elapse::rt;

namespace {

constexpr int kWrongUsage = 2;
constexpr int kRunTimeError = 3;
constexpr int kInterrupted = 128 + SIGINT;

void show(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::runtime_error(joinParts("can't write to standard output: ", std::strerror(errno)));
  }
}

int runOnce(const ElProgram& program, const Options& options) {
  const Replication replication = replicate(program, options.settings);
  if (!replication.hasFinished()) {
    std::fputs(describe(replication.outcome).c_str(), stderr);
    return replication.outcome.kind == Outcome::Kind::Interrupted ? kInterrupted : kRunTimeError;
  }
  std::string report;
  for (const Result& result : replication.findings.results)
    report += joinParts(result.name, " = ", result.value, "\n");
  show(report);
  return replication.outcome.status;
}

std::string_view nameOfModel(std::string_view path) { return path.substr(path.rfind('/') + 1); }

}  // namespace

int el_main(const ElProgram* program, int argc, char** argv) {
  // A closed pipe or a limit on file size should be an error with a cause, not a silent death.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const std::span<const char* const> words(argv, static_cast<std::size_t>(argc));
  const std::string name(words.empty() ? "model" : nameOfModel(words.front()));
  try {
    const Options options = parseOptions(*program, words.empty() ? words : words.subspan(1));
    if (!options.wantsHelp) return runOnce(*program, options);
    show(helpText(*program, name));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: error: %s\n", name.c_str(), error.what());
    return dynamic_cast<const UsageError*>(&error) != nullptr ? kWrongUsage : kRunTimeError;
  }
}
