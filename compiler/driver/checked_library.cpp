#include "compiler/driver/checked_library.h"

#include <unistd.h>

#include <set>

#include "compiler/driver/loader.h"

namespace elapse {
namespace {

constexpr const char* kCheckedFolder = "checked/";

// A file is this and then the module. No path goes into it, so the installed tree can be moved.
Digest sealOf(std::string_view module, const SourceFile& file, const Installation& installation) {
  return digestOf(toBytes(installation.identity(), digestOf(file.text()), digestOf(module)));
}

bool checkLibraryFile(const std::string& path, const Installation& installation) {
  const Options options = parseOptions({"check", path});
  Workspace workspace{options, installation, Cache("", 0)};
  Finder finder(workspace);
  NativeCode nativeCode({}, {}, installation, workspace.diagnostics);
  Loader(workspace, finder, nativeCode).loadAll();
  writeAll(STDERR_FILENO, workspace.messages());
  if (workspace.hasErrors()) return false;
  for (const Offer& offer : finder.named()) {
    // Inputs are known by their paths, so a module that has any is left to the cache.
    if (!offer.checked || !offer.checked->inputs.isEmpty()) continue;
    const std::string module = toBytes(offer.checked->record, offer.checked->standsAlone);
    replaceFile(installation.file(kCheckedFolder + offer.key),
                sealOf(module, *offer.files.front(), installation) + module, FileKind::Data);
  }
  return true;
}

}  // namespace

std::optional<CachedModule> findCheckedLibraryModule(const std::string& key, const SourceFile& file,
                                                     const Installation& installation) {
  if (folderOf(file.path()) != installation.standardLibrary()) return std::nullopt;
  const std::optional<std::string> bytes = readRegularFile(installation.file(kCheckedFolder + key));
  if (!bytes || bytes->size() < kDigestLength) return std::nullopt;
  const std::string_view module = std::string_view(*bytes).substr(kDigestLength);
  if (!bytes->starts_with(sealOf(module, file, installation))) return std::nullopt;
  CachedModule found;
  Reader{module}(found.record, found.standsAlone);
  return found;
}

int checkLibrary(const Installation& installation) {
  std::filesystem::remove_all(installation.file(kCheckedFolder));
  std::filesystem::create_directory(installation.file(kCheckedFolder));
  std::set<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(installation.standardLibrary())) {
    if (hasExtension(entry.path().native(), ".sim")) paths.insert(entry.path());
  }
  for (const std::string& path : paths) {
    if (!checkLibraryFile(path, installation)) return kCompileError;
  }
  return kSuccess;
}

}  // namespace elapse
