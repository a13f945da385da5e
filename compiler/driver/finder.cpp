#include "compiler/driver/finder.h"

#include "compiler/driver/implied_imports.h"
#include "compiler/object/module_table.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

Offer& add(Offers& offers, Offer offer) {
  offer.companions = &offers;
  return offers.emplace_back(std::move(offer));
}

// Takes the place of `offer`, among the same companions.
void replace(Offer& offer, Offer replacement) {
  replacement.companions = offer.companions;
  offer = std::move(replacement);
}

void moveAll(Diagnostics& from, Diagnostics& to) {
  for (const Diagnostic& diagnostic : from.all()) to.add(diagnostic.severity, {}, "", "") = diagnostic;
  from = {};
}

void refuseObject(Location where, const std::string& path, ObjectFile::State state,
                  Diagnostics& diagnostics) {
  using enum ObjectFile::State;
  const char* fault = state == Damaged         ? "is damaged or incomplete"
                      : state == OtherCompiler ? "was made by another version of Elapse"
                      : state == Usable        ? "does not hold this subsystem"
                                               : "is not an Elapse object file";
  diagnostics.error(where, "object-unusable", "`{}` {}", path, fault)
      .hint("rebuild it from the full source with `elapse build -c`");
}

// A preamble of foreign routines may have its native code under the very name that its object file would
// have.
bool mentionsFile(const ModuleSource& source, const std::string& path) {
  const std::filesystem::path name = std::filesystem::path(path).filename();
  return std::ranges::any_of(source.parts.front().tokens, [&](const Token& token) {
    return token.kind == TokenKind::Text && std::filesystem::path(token.text).filename() == name;
  });
}

std::vector<std::string> subsystemFilesIn(const std::vector<std::string>& folders) {
  std::vector<std::string> stems;
  for (const std::string& folder : folders) {
    std::error_code failure;
    for (std::filesystem::directory_iterator next(folder.empty() ? "." : folder, failure), end;
         !failure && next != end; next.increment(failure)) {
      if (hasExtension(next->path().native(), ".sim")) stems.push_back(next->path().stem());
    }
  }
  std::ranges::sort(stems);
  return stems;
}

}  // namespace

Finder::Finder(Workspace& workspace) : workspace_(workspace) {
  std::vector<const SourceFile*> sources;
  std::vector<std::string> objects;
  std::set<std::filesystem::path> seen;
  for (const std::string& path : workspace.options.files) {
    std::error_code failure;
    const std::filesystem::path resolved = std::filesystem::canonical(path, failure);
    if (!failure && !seen.insert(resolved).second) continue;
    if (hasExtension(path, ".o") || hasExtension(path, ".a") || hasExtension(path, ".c")) {
      objects.push_back(path);
      continue;
    }
    try {
      sources.push_back(&load(path));
    } catch (const UnreadableFile& error) {
      throw UsageError(error.what());
    }
  }
  addSources(sources, named_, workspace.diagnostics);
  for (const std::string& path : objects) addNamedObject(path);
  const bool isRebuilding = workspace.options.product == Product::Object;
  for (std::size_t i = 0; i < named_.size(); ++i)
    useObjectIfPreambleOnly(named_[i], workspace.diagnostics, isRebuilding);
}

const SourceFile& Finder::load(const std::string& path) {
  if (const std::string* text = workspace_.editor != nullptr ? workspace_.editor->unsavedText(path) : nullptr)
    return workspace_.sources.add(path, *text);
  std::error_code failure;
  if (std::filesystem::file_size(path, failure) <= kMaxSourceBytes) {
    if (const auto bytes = workspace_.inputs.read(path)) return workspace_.sources.add(path, *bytes);
  }
  // It is a pipe, or else this says what is wrong with it.
  const SourceFile& file = workspace_.sources.load(path);
  workspace_.inputs.note(path);
  return file;
}

void Finder::addSources(const std::vector<const SourceFile*>& files, Offers& offers,
                        Diagnostics& diagnostics) {
  std::vector<ModuleSource> modules = outline(files, diagnostics);
  const bool standsAlone = files.size() == 1 && modules.size() == 1 && diagnostics.all().empty();
  for (ModuleSource& module : modules) {
    addImpliedImports(module, workspace_);
    add(offers, offerOfSource(std::move(module))).standsAlone = standsAlone;
  }
}

void Finder::addNamedObject(const std::string& path) {
  const std::optional<std::string> bytes = workspace_.inputs.read(path);
  if (!bytes) throw UsageError(FileError("read", path).what());
  ObjectFile object = readObjectFile(*bytes, workspace_.installation.identity());
  if (object.state == ObjectFile::State::Native || !hasExtension(path, ".o")) {
    nativeFiles_.push_back(path);
  } else if (object.state != ObjectFile::State::Usable) {
    refuseObject({}, path, object.state, workspace_.diagnostics);
  }
  for (ModuleRecord& record : object.modules) addNamedRecord(std::move(record), path);
}

void Finder::addNamedRecord(ModuleRecord record, const std::string& path) {
  Offer* earlier = findOffer(named_, record.key);
  if (earlier == nullptr) {
    add(named_, offerOfObject(std::move(record), path, workspace_.sources));
  } else if (!earlier->source) {
    if (earlier->checked && earlier->checked->record.whole == record.whole) return;
    workspace_.diagnostics
        .error({}, "module-twice", "`{}` and `{}` both hold {}", earlier->path(), path,
               describeModule(record.name))
        .hint("name only one of them");
  } else if (ModuleTable::describe(*earlier->source).isPreambleOnly) {
    useObject(*earlier, std::move(record), path, workspace_.diagnostics);
  }
}

Offer* Finder::find(const ast::Name& subsystem, const Offer& importer) {
  const std::string key = foldCase(subsystem.text);
  if (Offer* offer = findOffer(named_, key)) return offer;
  if (Offer* offer = findOffer(*importer.companions, key)) return offer;
  const std::vector<std::string> folders = searchPathOf(importer);
  std::vector<std::string> misleadingFiles;
  for (const std::string& folder : folders) {
    const std::optional<std::string> path = workspace_.inputs.lookUp(folder, key + ".sim");
    if (!path) continue;
    try {
      Found& found = open(*path, key);
      if (Offer* offer = findOffer(found.offers, key)) {
        moveAll(found.diagnostics, workspace_.diagnostics);
        return offer;
      }
    } catch (const UnreadableFile& error) {
      workspace_.diagnostics.error(subsystem.location, "subsystem-unreadable", "{}", error.what());
      return nullptr;
    }
    // A model may well be named after the subsystem that it tries out.
    misleadingFiles.push_back(*path);
  }
  reportMissing(subsystem, folders, misleadingFiles);
  return nullptr;
}

std::vector<std::string> Finder::searchPathOf(const Offer& importer) const {
  std::vector<std::string> folders;
  const auto append = [&](const std::string& folder) {
    if (std::ranges::find(folders, folder) == folders.end()) folders.push_back(folder);
  };
  for (const SourceFile* file : importer.files) append(folderOf(file->path()));
  for (const std::string& folder : workspace_.options.searchPath) append(folder);
  append(workspace_.installation.standardLibrary());
  return folders;
}

Finder::Found& Finder::open(const std::string& path, const std::string& key) {
  if (const auto known = found_.find(path); known != found_.end()) return known->second;
  const SourceFile& file = load(path);
  Found& found = found_[path];
  std::optional<CachedModule> cached = findCachedModule(key, {&file}, workspace_);
  if (cached && cached->standsAlone && !(cached->record.isPreambleOnly && objectBeside(file))) {
    add(found.offers, offerOfCache(std::move(*cached), {&file}));
    return found;
  }
  addSources({&file}, found.offers, found.diagnostics);
  for (std::size_t i = 0; i < found.offers.size(); ++i)
    useObjectIfPreambleOnly(found.offers[i], found.diagnostics, false);
  return found;
}

std::optional<std::string> Finder::objectBeside(const SourceFile& file) {
  const std::filesystem::path path = file.path();
  return workspace_.inputs.lookUp(path.parent_path(), path.stem().string() + ".o");
}

// While an object file is being rebuilt, the old one is no obstacle.
void Finder::useObjectIfPreambleOnly(Offer& offer, Diagnostics& diagnostics, bool isRebuilding) {
  if (!offer.source || offer.isRefused) return;
  const ModuleRecord header = ModuleTable::describe(*offer.source);
  if (!header.isPreambleOnly || offer.source->parts.empty()) return;
  const std::optional<std::string> path = objectBeside(*offer.files.front());
  if (!path) return;
  ObjectFile object =
      readObjectFile(workspace_.inputs.read(*path).value_or(""), workspace_.installation.identity());
  if (object.state == ObjectFile::State::Native &&
      (mentionsFile(*offer.source, *path) ||
       std::ranges::any_of(nativeFiles_, [&](const std::string& file) { return isSameFile(file, *path); }))) {
    return;
  }
  const auto record = std::ranges::find(object.modules, offer.key, &ModuleRecord::key);
  if (record == object.modules.end()) {
    if (isRebuilding) return;
    offer.isRefused = true;
    return refuseObject(offer.source->name.location, *path, object.state, diagnostics);
  }
  useObject(offer, std::move(*record), *path, diagnostics);
  if (offer.objectPath.empty()) return;
  // The object may also hold subsystems that only its own code imports.
  for (auto other = object.modules.begin(); other != object.modules.end(); ++other) {
    if (other == record || other->key.empty() || findOffer(*offer.companions, other->key) != nullptr)
      continue;
    add(*offer.companions, offerOfObject(std::move(*other), *path, workspace_.sources));
  }
}

void Finder::useObject(Offer& offer, ModuleRecord record, const std::string& path, Diagnostics& diagnostics) {
  // Then the file at hand is the full source, which an object never shadows.
  if (record.isPreambleOnly || !offer.source) return;
  if (record.preamble == ModuleTable::describe(*offer.source).preamble) {
    return replace(offer, offerOfObject(std::move(record), path, workspace_.sources));
  }
  offer.isRefused = true;
  diagnostics
      .error(offer.source->name.location, "object-mismatch",
             "`{}` was built from another public preamble than this", path)
      .hint("rebuild it from the full source with `elapse build -c`, or restore the preamble");
}

void Finder::reportMissing(const ast::Name& subsystem, const std::vector<std::string>& folders,
                           const std::vector<std::string>& misleadingFiles) {
  const std::string file = foldCase(subsystem.text) + ".sim";
  Diagnostic& error = workspace_.diagnostics.error(subsystem.location, "subsystem-missing",
                                                   "cannot find the subsystem `{}`", subsystem.text);
  std::vector<std::string> known = subsystemFilesIn(folders);
  for (const Offer& offer : named_) known.push_back(offer.name);
  std::erase_if(known,
                [&](const std::string& name) { return name.empty() || foldCase(name) + ".sim" == file; });
  const std::string nearest = nearestName(subsystem.text, known);
  error.hint(nearest.empty() ? "name its file on the command line, or give its folder with `-I`"
                             : fmt::format("did you mean `{}`?", nearest));
  std::string places;
  for (const std::string& folder : folders) {
    const bool isLast = &folder == &folders.back();
    places += fmt::format("{}`{}`",
                          places.empty() ? ""
                          : isLast       ? " and "
                                         : ", ",
                          folder.empty() ? "." : folder);
  }
  error.note({}, fmt::format("it is not in the named files, and was looked for as `{}` in {}", file, places));
  for (const std::string& path : misleadingFiles) {
    error.note({}, fmt::format("`{}` has no `public preamble for the {} subsystem`", path, subsystem.text));
  }
}

}  // namespace elapse
