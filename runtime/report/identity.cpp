#include "runtime/report/identity.h"

#include "runtime/io/paths.h"

namespace elapse::rt {
namespace {

constexpr std::string_view kVersion = "elapse experiment 1";
constexpr std::string_view kInputKey = "input ";

// FNV-1a. It guards against accidents, not against forgery.
std::uint64_t digestOf(std::string_view bytes) {
  std::uint64_t digest = 0xCBF29CE484222325;
  for (const char byte : bytes) digest = (digest ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return digest;
}

std::string listed(const std::vector<std::string>& words) {
  std::string list;
  for (const std::string& word : words) list += word + '\0';
  return list;
}

std::string orNone(const auto& value) { return value ? joinParts(*value) : "none"; }

}  // namespace

Identity::Identity(const Output& csv, const Options& options, SharedInput& input)
    : csv_(csv), options_(options), input_(input), file_(csv.name() + ".resume") {}

// The number of replications is left out, since no row depends on it.
std::vector<Identity::Line> Identity::lines() const {
  const std::optional<std::string> model = readWholeFile("/proc/self/exe");
  if (!model) throwSystemError("read the model's own file");
  std::string scenarios;
  for (std::size_t row = 0; row < options_.scenarios.rows.size(); ++row)
    scenarios += listed(options_.scenarios.assignments(row));
  std::vector<Line> lines{
      {std::string(kVersion), "another version of Elapse"},
      {joinParts("model ", digestOf(*model)), "another model, or another build of it"},
      {"seed " + orNone(options_.seed), "another seed"},
      {joinParts("scenarios ", digestOf(scenarios)), "other parameter settings"},
      {joinParts("first replication ", options_.firstReplication()), "another `--replication`"},
      {"warm-up " + (options_.choosesWarmUp ? "auto" : orNone(options_.warmUp)), "another `--warm-up`"},
      {"until " + orNone(options_.until), "another `--until`"},
      {joinParts("arguments ", digestOf(listed(options_.arguments))), "other arguments"}};
  if (input_.isLoaded())
    lines.push_back({joinParts(kInputKey, digestOf(input_.bytes())), "other standard input"});
  return lines;
}

void Identity::requireSame() {
  const std::optional<std::string> saved = readWholeFile(file_.path());
  if (!saved)
    refuse("can't resume \"", csv_.name(), "\": \"", file_.name(),
           "\", which says how its rows were made, can't be read");
  if (saved->find(joinParts("\n", kInputKey)) != std::string::npos) input_.load();
  std::string_view rest = *saved;
  for (const auto& [text, otherwise] : lines()) {
    if (!rest.starts_with(text + '\n')) {
      refuse("can't resume \"", csv_.name(), "\": its rows were made with ", otherwise,
             "; repeat the first command, or leave out `--resume` to start again");
    }
    rest.remove_prefix(text.size() + 1);
  }
}

void Identity::save() {
  std::string text;
  for (const Line& line : lines()) text += line.text + '\n';
  file_.replaceWith(text);
  hasSavedInput_ = input_.isLoaded();
}

void Identity::saveIfInputIsNew() {
  if (input_.isLoaded() && !hasSavedInput_) save();
}

}  // namespace elapse::rt
