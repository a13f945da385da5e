#include "runtime/experiment/incidents.h"

#include "runtime/report/outputs.h"
#include "runtime/text/message.h"
#include "runtime/text/shell.h"

namespace elapse::rt {
namespace {

constexpr std::uint64_t kFailuresInFull = 3;
constexpr std::uint64_t kFailuresListed = 100;

}  // namespace

// The chosen warm-up is spelled out, since the pilots of one scenario could choose another.
std::string Incidents::commandFor(std::uint64_t ordinal) const {
  const Options& options = report_.options;
  const std::size_t scenarioCount = options.scenarios.rows.size();
  std::string command = report_.invocation.command;
  for (const std::string& assignment : options.scenarios.assignments(ordinal % scenarioCount))
    command += " --set " + shellWord(assignment);
  if (options.seed)
    command += joinParts(" --seed ", *options.seed, " --replication ",
                         options.firstReplication() + ordinal / scenarioCount);
  if (report_.warmUp) command += joinParts(" --warm-up ", *report_.warmUp);
  if (options.until) command += joinParts(" --until ", *options.until);
  if (!options.arguments.empty()) command += " --";
  for (const std::string& argument : options.arguments) command += " " + shellWord(argument);
  return command;
}

std::string Incidents::failureText(const RunRecord& record) const {
  if (report_.options.isOneRun()) return record.failure;
  const std::string text = failures_ <= kFailuresInFull
                               ? record.notes + record.failure
                               : record.failure.substr(0, record.failure.find('\n') + 1);
  return joinParts(text, "  to repeat this run: ", commandFor(record.ordinal), "\n");
}

void Incidents::add(const RunRecord& record, Progress& progress) {
  ++runs_;
  if (record.findings.missedWarmUp) ++missedWarmUps_;
  if (files_ == 0 && !record.findings.files.empty()) firstFile_ = record.findings.files.front();
  files_ += record.findings.files.size();
  std::string text;
  if (!record.failure.empty()) {
    if (++failures_ <= kFailuresListed) text = failureText(record);
  } else if (!record.notes.empty() && ++runsWithNotes_ == 1) {
    text = joinParts(record.notes, "  to repeat this run: ", commandFor(record.ordinal), "\n");
  }
  if (text.empty()) return;
  progress.clear();
  showOnError(text);
}

void Incidents::conclude() {
  std::vector<std::string>& remarks = report_.remarks;
  const bool isOneRun = report_.options.isOneRun();
  if (missedWarmUps_ != 0) {
    remarks.push_back(joinParts(isOneRun ? "The run" : joinParts(missedWarmUps_, " of the ", runs_, " runs"),
                                " ended within the warm-up, so no statistic was reset there."));
  }
  if (failures_ != 0 && !isOneRun) {
    remarks.push_back(joinParts(
        failures_, " of the ", runs_, " runs failed, and ", failures_ == 1 ? "is" : "are", " left out.",
        failures_ > kFailuresListed ? joinParts(" The first ", kFailuresListed, " were listed.") : ""));
  }
  if (runsWithNotes_ > 1)
    showOnError(
        joinParts("note: ", runsWithNotes_, " runs wrote to standard error; only the first is shown\n"));
  if (files_ != 0)
    remarks.push_back(joinParts("Each run wrote files of its own, such as ",
                                firstFile_.substr(firstFile_.rfind('/') + 1), "."));
}

}  // namespace elapse::rt
