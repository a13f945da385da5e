#include "compiler/store/inputs.h"

#include <dirent.h>
#include <unistd.h>

#include <memory>

#include "compiler/source/spelling.h"
#include "compiler/store/files.h"

namespace elapse {
namespace {

constexpr const char* kAbsent = "absent";
// Of a pipe or a device, which may give something else each time.
constexpr const char* kUnrepeatable = "unrepeatable";

Digest stateOf(const std::string& path, const std::optional<std::string>& bytes) {
  if (bytes) return digestOf(*bytes);
  return access(path.c_str(), F_OK) == 0 ? kUnrepeatable : kAbsent;
}

bool isFile(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

// The exact spelling is preferred, and then the first in byte order.
std::string findIgnoringCase(const std::string& folder, const std::string& name) {
  if (isFile(joinPath(folder, name))) return name;
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.empty() ? "." : folder.c_str()), closedir);
  if (!listing) return "";
  const std::string folded = foldCase(name);
  std::string found;
  while (const dirent* entry = readdir(listing.get())) {
    const std::string candidate = entry->d_name;
    if (foldCase(candidate) != folded || !isFile(joinPath(folder, candidate))) continue;
    if (found.empty() || candidate < found) found = candidate;
  }
  return found;
}

}  // namespace

void Inputs::note(const std::string& path) {
  if (!contents_.contains(path)) read(path);
}

std::optional<std::string> Inputs::read(const std::string& path) {
  std::optional<std::string> bytes = readRegularFile(path);
  contents_.emplace(path, stateOf(path, bytes));
  return bytes;
}

std::optional<std::string> Inputs::lookUp(const std::string& folder, const std::string& name) {
  const auto [entry, isNew] = lookUps_.try_emplace({folder, name});
  if (isNew) entry->second = findIgnoringCase(folder, name);
  if (entry->second.empty()) return std::nullopt;
  return joinPath(folder, entry->second);
}

void Inputs::add(const Inputs& others) {
  contents_.insert(others.contents_.begin(), others.contents_.end());
  lookUps_.insert(others.lookUps_.begin(), others.lookUps_.end());
}

bool Inputs::areUnchanged() const {
  const auto hasSameContents = [](const auto& entry) {
    const auto& [path, state] = entry;
    return state != kUnrepeatable && stateOf(path, readRegularFile(path)) == state;
  };
  const auto findsTheSame = [](const auto& entry) {
    return findIgnoringCase(entry.first.first, entry.first.second) == entry.second;
  };
  return std::ranges::all_of(contents_, hasSameContents) && std::ranges::all_of(lookUps_, findsTheSame);
}

std::vector<std::string> Inputs::files() const {
  std::vector<std::string> paths;
  paths.reserve(contents_.size());
  for (const auto& [path, state] : contents_) paths.push_back(path);
  return paths;
}

}  // namespace elapse
