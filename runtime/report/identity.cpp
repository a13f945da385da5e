#include "runtime/report/identity.h"

#include <algorithm>

#include "runtime/io/paths.h"

namespace elapse::rt {
namespace {

constexpr std::string_view kVersion = "elapse experiment 1";
constexpr std::string_view kInputKey = "input ";
// The last lines, if there are any such, are "file DIGEST NAME". A line break in a name is written as a null
// byte.
constexpr std::string_view kFileKey = "file ";
// The side file is written again for each new one.
constexpr std::size_t kMostFiles = 1000;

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

std::string digestOfFile(const std::string& name) {
  const std::optional<std::string> bytes = readWholeFile(name);
  return bytes ? joinParts(digestOf(*bytes)) : "none";
}

std::string withSwapped(std::string text, char from, char to) {
  std::ranges::replace(text, from, to);
  return text;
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
    if (!rest.starts_with(text + '\n')) refuseBecause(otherwise);
    rest.remove_prefix(text.size() + 1);
  }
  requireSameFiles(rest);
}

void Identity::requireSameFiles(std::string_view lines) {
  for (std::size_t end = 0; (end = lines.find('\n')) != std::string_view::npos;
       lines.remove_prefix(end + 1)) {
    if (!lines.starts_with(kFileKey)) continue;
    const std::string_view entry = lines.substr(0, end).substr(kFileKey.size());
    const std::size_t space = entry.find(' ');
    const std::string name = withSwapped(std::string(entry.substr(space + 1)), '\0', '\n');
    const std::string& digest = digestsOfFiles_[name] = digestOfFile(name);
    if (digest != entry.substr(0, space)) refuseBecause(joinParts("other data in \"", name, "\""));
  }
}

void Identity::refuseBecause(std::string_view difference) const {
  refuse("can't resume \"", csv_.name(), "\": its rows were made with ", difference,
         "; repeat the first command, or leave out `--resume` to start again");
}

void Identity::save() {
  std::string text;
  for (const Line& line : lines()) text += line.text + '\n';
  for (const auto& [name, digest] : digestsOfFiles_)
    text += joinParts(kFileKey, digest, " ", withSwapped(name, '\n', '\0'), "\n");
  file_.replaceWith(text);
  hasSavedInput_ = input_.isLoaded();
}

void Identity::admitInputs(const std::vector<std::string>& dataFiles) {
  const std::size_t known = digestsOfFiles_.size();
  for (const std::string& name : dataFiles) {
    if (digestsOfFiles_.size() < kMostFiles && !digestsOfFiles_.contains(name))
      digestsOfFiles_[name] = digestOfFile(name);
  }
  if (digestsOfFiles_.size() > known || (input_.isLoaded() && !hasSavedInput_)) save();
}

}  // namespace elapse::rt
