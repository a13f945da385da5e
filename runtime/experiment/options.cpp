#include "runtime/experiment/options.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "runtime/experiment/parameters.h"
#include "runtime/random/streams.h"
#include "runtime/text/columns.h"
#include "runtime/text/encoding.h"
#include "runtime/text/numerals.h"
#include "runtime/text/spelling.h"

namespace elapse::rt {
namespace {

constexpr std::uint64_t kMostRuns = 1'000'000'000;

// One option as it was given.
struct Given {
  std::uint64_t wholeNumber(std::uint64_t least) const {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
    if (error != std::errc{} || end != value.data() + value.size() || number < least)
      refuseValue(joinParts("a whole number from ", least, " to 2^64 - 1"));
    return number;
  }

  double time(std::string_view need) const {
    const std::optional<double> number = parseDouble(value);
    if (!number || *number < 0) refuseValue(need);
    return *number;
  }

  std::string path() const {
    if (value.empty() || value.starts_with("--")) refuseValue("the name of a file");
    return std::string(value);
  }

  [[noreturn]] void refuseValue(std::string_view need) const {
    refuse("`", name, "` needs ", need, ", but was given ", excerpt(repairUtf8(value)));
  }

  const ElProgram& program;
  std::string_view name;
  std::string_view value;
  Options& options;
};

void setScenarios(const Given& given) {
  given.options.scenarioFile = given.path();
  given.options.scenarios.combine(readScenarios(given.program, given.path()));
}

void setPrecision(const Given& given) {
  const double share = parseDouble(given.value).value_or(0);
  if (share <= 0 || share >= 1) given.refuseValue("a fraction between 0 and 1, such as 0.02");
  given.options.precision = share;
}

void setWarmUp(const Given& given) {
  given.options.choosesWarmUp = foldCase(given.value) == "auto";
  if (!given.options.choosesWarmUp) given.options.warmUp = given.time("a time from 0 up, or `auto`");
}

void setTracedNames(const Given& given) {
  for (std::string_view rest = given.value;;) {
    const std::string_view name = rest.substr(0, rest.find(','));
    if (name.empty() || name.starts_with("--")) given.refuseValue("the names of classes or processes");
    given.options.inspection.only.push_back(repairUtf8(name));
    if (name.size() == rest.size()) return;
    rest.remove_prefix(name.size() + 1);
  }
}

struct Option {
  std::string_view name;
  std::string_view operand;  // Empty if it takes none.
  std::string_view meaning;
  void (*apply)(const Given&);
  bool inspects = false;  // The compiler's command/options.cpp knows these too.
};

constexpr std::array kOptions = {
    Option{"--help", "", "show this help", [](const Given& given) { given.options.wantsHelp = true; }},
    Option{"--set", "Name=V", "set a parameter; Name=A,B,C and Name=LO:HI:STEP sweep it",
           [](const Given& given) {
             given.options.scenarios.combine(parseSweep(given.program, repairUtf8(given.value)));
           }},
    Option{"--scenarios", "FILE", "run a scenario for each row of a CSV file", setScenarios},
    Option{"--replications", "N", "run each scenario N times, and give 95% intervals",
           [](const Given& given) { given.options.replications = given.wholeNumber(1); }},
    Option{"--replication", "K", "run only the Kth replication",
           [](const Given& given) { given.options.replication = given.wholeNumber(1); }},
    Option{"--precision", "P",
           "replicate until each interval is within P of its mean (0.02 is 2%); at most 10000 times, or N",
           setPrecision},
    Option{"--precision-of", "NAME", "apply --precision only to this result; may be repeated",
           [](const Given& given) { given.options.preciseResults.push_back(repairUtf8(given.value)); }},
    Option{"--seed", "S", "use the modern random number generator, with this seed (default 1)",
           [](const Given& given) { given.options.seed = given.wholeNumber(0); }},
    Option{"--jobs", "J", "make J runs at a time (default: one for each core)",
           [](const Given& given) { given.options.jobs = given.wholeNumber(1); }},
    Option{"--warm-up", "T", "reset every statistic at time T; `auto` chooses T from pilot runs", setWarmUp},
    Option{"--until", "T", "end the timing routine at time T",
           [](const Given& given) { given.options.until = given.time("a time from 0 up"); }},
    Option{"--csv", "FILE", "write a row for each run",
           [](const Given& given) { given.options.csv = given.path(); }},
    Option{"--json", "FILE", "write the summary as records",
           [](const Given& given) { given.options.json = given.path(); }},
    Option{"--html", "FILE", "write a report with charts, as one page",
           [](const Given& given) { given.options.html = given.path(); }},
    Option{"--resume", "", "keep the finished rows of --csv, and run the rest",
           [](const Given& given) { given.options.resumes = true; }},
    Option{"--trace", "", "write each scheduling, start, wait, wake-up and end to standard error",
           [](const Given& given) { given.options.inspection.traces = true; }, true},
    Option{"--timeline", "FILE", "write them as a timeline that Perfetto opens",
           [](const Given& given) { given.options.inspection.timeline = given.path(); }, true},
    Option{"--trace-from", "T", "leave out what happens before time T",
           [](const Given& given) { given.options.inspection.from = given.time("a time from 0 up"); }, true},
    Option{"--trace-to", "T", "leave out what happens after time T",
           [](const Given& given) { given.options.inspection.to = given.time("a time from 0 up"); }, true},
    Option{"--trace-only", "A,B", "follow only these classes or processes, such as Ship or Ship#3",
           setTracedNames, true},
    Option{"--debug", "", "stop before the first statement, and read the debugger's commands",
           [](const Given& given) { given.options.inspection.debugs = true; }, true},
    Option{"--debug-commands", "FILE", "debug, and read the commands from FILE",
           [](const Given& given) { given.options.inspection.commands = given.path(); }, true},
};

const Option* findOption(std::string_view name) {
  const auto* option = std::ranges::find(kOptions, name, &Option::name);
  return option == kOptions.end() ? nullptr : option;
}

// An argument that was more likely meant as an option. A model that doesn't read it would never say so.
std::string likelyOptionFor(const ElProgram& program, const std::string& argument) {
  const std::size_t start = std::min(argument.find_first_not_of('-'), argument.size());
  const std::size_t equals = std::min(argument.find('=', start), argument.size());
  const std::string name = argument.substr(start, equals - start);
  const bool hasValue = equals < argument.size();
  if (start == 0 && !hasValue) return "";
  if (const ElParameter* parameter = findParameter(program, name))
    return joinParts("--set ", parameter->name, hasValue ? argument.substr(equals) : "=V");
  std::vector<std::string> names;
  names.reserve(kOptions.size());
  for (const Option& option : kOptions) names.emplace_back(option.name.substr(2));
  const std::string folded = foldCase(name);
  const std::string nearest = std::ranges::count(names, folded) > 0 ? folded : nearestName(folded, names);
  return start == 0 || nearest.empty() ? "" : "--" + nearest;
}

void checkCombination(Options& options) {
  if (!options.preciseResults.empty() && !options.precision) refuse("`--precision-of` needs `--precision`");
  if (options.replications || options.replication || options.precision)
    options.seed = options.seed.value_or(kDefaultRunSeed);
  if (options.replication && options.replication > options.replications.value_or(UINT64_MAX))
    refuse("there is no replication ", *options.replication, " among ", options.replications.value_or(0));
  if (options.replication) options.precision.reset();
  if (options.precision && options.replicationCount() < kFewestForPrecision)
    refuse("`--precision` needs at least ", kFewestForPrecision,
           " replications, but `--replications` allows only ", options.replicationCount());
  if (options.replicationCount() > kMostRuns / options.scenarios.rows.size())
    refuse("these options ask for more than the limit of ", kMostRuns, " runs");
  if (options.warmUp && options.until && *options.warmUp >= *options.until)
    refuse("the warm-up, ", *options.warmUp, ", must end before `--until`, ", *options.until);
  if (options.resumes && options.csv.empty())
    refuse("`--resume` needs `--csv FILE`, where the finished rows are");
}

void checkInspection(Options& options, std::string_view given) {
  InspectionOptions& inspection = options.inspection;
  inspection.debugs = inspection.debugs || !inspection.commands.empty();
  inspection.traces = inspection.traces || !inspection.isAsked();
  if (makeInspector == nullptr)
    refuse("`", given,
           "` needs a model that was built with `elapse build -g`, or one started by `elapse run`");
  if (!options.isOneRun()) {
    refuse("`", given,
           "` follows one run, but these options ask for several; choose one with `--replication K` ",
           "and single values for `--set`");
  }
  if (inspection.from > inspection.to)
    refuse("`--trace-from`, ", inspection.from, ", must not be later than `--trace-to`, ", inspection.to);
}

}  // namespace

std::uint64_t Options::replicationCount() const {
  return replication ? 1 : replications.value_or(precision ? kMostForPrecision : 1);
}

Options parseOptions(const ElProgram& program, std::span<const char* const> words) {
  Options options;
  std::vector<const Option*> seen;
  auto next = words.begin();
  while (next != words.end()) {
    const std::string_view word = *next++;
    if (word == "--") break;
    const std::size_t equals = word.find('=');
    const Option* option = findOption(word.substr(0, equals));
    if (option == nullptr) {
      const std::string& argument = options.arguments.emplace_back(repairUtf8(word));
      if (const std::string likely = likelyOptionFor(program, argument); !likely.empty()) {
        options.warnings.push_back(joinParts(excerpt(argument),
                                             " is not an option, so it only reaches `parm.v`; did you mean `",
                                             likely, "`?"));
      }
      continue;
    }
    std::string_view value;
    if (equals != std::string_view::npos) {
      if (option->operand.empty()) refuse("`", option->name, "` takes no value");
      value = word.substr(equals + 1);
    } else if (!option->operand.empty()) {
      if (next == words.end())
        refuse("`", option->name, "` needs a value: ", option->name, " ", option->operand);
      value = *next++;
    }
    const bool mayRepeat = option->name == "--set" || option->name == "--precision-of";
    if (!mayRepeat && std::ranges::find(seen, option) != seen.end())
      refuse("`", option->name, "` is given twice");
    seen.push_back(option);
    option->apply({program, option->name, value, options});
  }
  options.isExperiment = !std::ranges::all_of(seen, &Option::inspects);
  options.arguments.insert(options.arguments.end(), next, words.end());
  checkCombination(options);
  const auto inspecting = std::ranges::find_if(seen, &Option::inspects);
  if (inspecting != seen.end() && !options.wantsHelp) checkInspection(options, (*inspecting)->name);
  return options;
}

std::string helpText(const ElProgram& program, std::string_view modelName) {
  std::vector<TextRow> options;
  options.reserve(kOptions.size());
  for (const Option& option : kOptions)
    options.push_back({joinParts(option.name, " ", option.operand), std::string(option.meaning)});
  std::vector<TextRow> parameters;
  for (const ElParameter& parameter : parametersOf(program)) {
    const char* quote = parameter.mode == kElTextParameter ? "\"" : "";
    parameters.push_back({parameter.name, joinParts(describeMode(parameter.mode), ", by default ", quote,
                                                    parameter.defaultValue, quote)});
  }
  return joinParts(
      "Usage: ", modelName, " [OPTION]... [--] [ARGUMENT]...\n\nOptions:\n", alignColumns(options, 2),
      "\nOther arguments, and all after --, reach the model as parm.v.\n\n",
      parameters.empty() ? "This model has no parameters.\n" : "Parameters:\n", alignColumns(parameters, 2));
}

}  // namespace elapse::rt
