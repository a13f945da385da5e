#include "compiler/driver/module_cache.h"

#include "compiler/driver/checked_library.h"

namespace elapse {
namespace {

Digest cacheKey(const std::string& key, const std::vector<const SourceFile*>& files,
                const Workspace& workspace) {
  Writer writer;
  writer(workspace.installation.identity(), key);
  for (const SourceFile* file : files) writer(file->path(), digestOf(file->text()));
  return digestOf(writer.take());
}

}  // namespace

std::optional<CachedModule> findCachedModule(const std::string& key,
                                             const std::vector<const SourceFile*>& files,
                                             const Workspace& workspace) {
  // Only checking writes a transcript, or informs an editor.
  if (workspace.transcript || workspace.isFollowed(*files.front())) return std::nullopt;
  const std::optional<Cache::Entry> entry = workspace.cache.find(cacheKey(key, files, workspace));
  if (!entry) {
    return files.size() == 1 ? findCheckedLibraryModule(key, *files.front(), workspace.installation)
                             : std::nullopt;
  }
  CachedModule module;
  try {
    Reader(entry->bytes)(module.record, module.inputs, module.standsAlone);
  } catch (const DamagedData&) {
    return std::nullopt;
  }
  if (!module.inputs.areUnchanged()) return std::nullopt;
  return module;
}

void storeCachedModule(const CachedModule& module, const std::vector<const SourceFile*>& files,
                       const Workspace& workspace) {
  if (!module.inputs.areUnchanged() || workspace.isFollowed(*files.front())) return;
  if (workspace.editor != nullptr && workspace.editor->hasRefused()) return;
  workspace.cache.store(cacheKey(module.record.key, files, workspace),
                        toBytes(module.record, module.inputs, module.standsAlone), FileKind::Data);
}

}  // namespace elapse
