#include "runtime/experiment/options.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "runtime/experiment/parameters.h"
#include "runtime/random/streams.h"
#include "runtime/text/encoding.h"
#include "runtime/text/message.h"
#include "runtime/text/spelling.h"

namespace elapse::rt {
namespace {

template <typename... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  throw UsageError(joinParts(parts...));
}

std::uint64_t wholeNumber(std::string_view option, std::string_view value, std::uint64_t least) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
  if (error != std::errc{} || end != value.data() + value.size() || number < least) {
    refuse("`", option, "` needs a whole number from ", least, " to 2^64 - 1, but was given ",
           excerpt(value));
  }
  return number;
}

[[noreturn]] void refuseParameter(const ElProgram& program, std::string_view name) {
  std::vector<std::string> known;
  for (const ElParameter& parameter : parametersOf(program)) known.emplace_back(parameter.name);
  std::string hint = known.empty() ? "it has no parameters" : "`--help` lists its parameters";
  if (const std::string nearest = nearestName(name, known); !nearest.empty())
    hint = joinParts("did you mean `", nearest, "`?");
  refuse("this model has no parameter `", name, "`; ", hint);
}

void askForHelp(const ElProgram& /*program*/, std::string_view /*value*/, Options& options) {
  options.wantsHelp = true;
}

void setParameter(const ElProgram& program, std::string_view assignment, Options& options) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string_view::npos)
    refuse("`--set` needs Name=Value, but was given ", excerpt(assignment));
  const std::string_view value = assignment.substr(equals + 1);
  const ElParameter* parameter = findParameter(program, assignment.substr(0, equals));
  if (parameter == nullptr) refuseParameter(program, assignment.substr(0, equals));
  if (!isValueOf(parameter->mode, value)) {
    refuse("the parameter `", parameter->name, "` needs ", describeMode(parameter->mode), ", but was given ",
           excerpt(value));
  }
  std::vector<ParameterSetting>& settings = options.settings.parameters;
  if (std::ranges::find(settings, parameter->name, &ParameterSetting::name) != settings.end()) {
    refuse("the parameter `", parameter->name, "` is set twice");
  }
  settings.push_back({parameter->name, std::string(value)});
}

void setSeed(const ElProgram& /*program*/, std::string_view value, Options& options) {
  options.settings.seed = wholeNumber("--seed", value, 0);
}

void setReplication(const ElProgram& /*program*/, std::string_view value, Options& options) {
  options.settings.replication = wholeNumber("--replication", value, 1);
  if (!options.settings.seed) options.settings.seed = kDefaultRunSeed;
}

struct Option {
  std::string_view name;
  std::string_view operand;  // Empty if it takes none.
  std::string_view meaning;
  void (*apply)(const ElProgram&, std::string_view value, Options&);
};

constexpr std::array kOptions = {
    Option{"--help", "", "show this help", askForHelp},
    Option{"--set", "Name=V", "give a parameter a value", setParameter},
    Option{"--seed", "S", "use the modern random number generator, with this seed", setSeed},
    Option{"--replication", "K", "run the Kth independent replication, on the modern generator",
           setReplication},
};

// If these went to `parm.v`, one plain run would pass for the experiment that was asked for.
constexpr std::array<std::string_view, 12> kReservedOptions = {
    "--replications", "--scenarios", "--jobs", "--precision", "--warm-up", "--until",
    "--csv",          "--json",      "--html", "--resume",    "--trace",   "--debug"};

const Option* findOption(std::string_view name) {
  if (std::ranges::find(kReservedOptions, name) != kReservedOptions.end()) {
    refuse("`", name,
           "` is reserved, and this version doesn't support it; to pass it to the model, put `--` first");
  }
  const auto* option = std::ranges::find(kOptions, name, &Option::name);
  return option == kOptions.end() ? nullptr : option;
}

using Row = std::pair<std::string, std::string>;

std::string twoColumns(const std::vector<Row>& rows) {
  std::size_t width = 0;
  for (const auto& [left, right] : rows) width = std::max(width, countCharacters(left));
  std::string text;
  for (const auto& [left, right] : rows) {
    text += joinParts("  ", left, std::string(width + 2 - countCharacters(left), ' '), right, "\n");
  }
  return text;
}

}  // namespace

Options parseOptions(const ElProgram& program, std::span<const char* const> words) {
  Options options;
  auto next = words.begin();
  while (next != words.end()) {
    const std::string word = repairUtf8(*next++);
    if (word == "--") break;
    const std::size_t equals = word.find('=');
    const Option* option = findOption(std::string_view(word).substr(0, equals));
    if (option == nullptr) {
      options.settings.arguments.push_back(word);
    } else if (option->operand.empty()) {
      if (equals != std::string::npos) refuse("`", option->name, "` takes no value");
      option->apply(program, "", options);
    } else if (equals != std::string::npos) {
      option->apply(program, word.substr(equals + 1), options);
    } else {
      if (next == words.end())
        refuse("`", option->name, "` needs a value: ", option->name, " ", option->operand);
      option->apply(program, repairUtf8(*next++), options);
    }
  }
  options.settings.arguments.insert(options.settings.arguments.end(), next, words.end());
  return options;
}

std::string helpText(const ElProgram& program, std::string_view modelName) {
  std::vector<Row> options;
  options.reserve(kOptions.size());
  for (const Option& option : kOptions)
    options.emplace_back(joinParts(option.name, " ", option.operand), option.meaning);
  std::vector<Row> parameters;
  for (const ElParameter& parameter : parametersOf(program)) {
    const char* quote = parameter.mode == kElTextParameter ? "\"" : "";
    parameters.emplace_back(parameter.name, joinParts(describeMode(parameter.mode), ", by default ", quote,
                                                      parameter.defaultValue, quote));
  }
  return joinParts("Usage: ", modelName, " [OPTION]... [--] [ARGUMENT]...\n\nOptions:\n", twoColumns(options),
                   "\nOther arguments, and all after --, reach the model as parm.v.\n\n",
                   parameters.empty() ? "This model has no parameters.\n" : "Parameters:\n",
                   twoColumns(parameters));
}

}  // namespace elapse::rt
