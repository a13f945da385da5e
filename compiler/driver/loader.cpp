#include "compiler/driver/loader.h"

#include <unistd.h>

#include "compiler/check/check.h"
#include "compiler/driver/implied_imports.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

bool areAlike(const Offer& left, const Offer& right) {
  if (&left == &right || isSameFile(left.path(), right.path())) return true;
  const std::optional<std::string> bytes = readRegularFile(left.path());
  return bytes && bytes == readRegularFile(right.path());
}

// For a module that the cache was expected to supply.
ModuleSource lexAfterAll(const Offer& offer, Workspace& workspace) {
  ModuleSource source = std::move(outline(offer.files, workspace.diagnostics).at(0));
  addImpliedImports(source, workspace);
  return source;
}

}  // namespace

Loader::Loader(Workspace& workspace, Finder& finder, NativeCode& nativeCode)
    : workspace_(workspace),
      finder_(finder),
      nativeCode_(nativeCode),
      expanderSettings_{workspace.options.definitionTimeLimit, workspace.options.definitionMemoryLimit,
                        [&workspace] {
                          if (workspace.editor != nullptr) workspace.editor->abandon();
                          writeAll(STDERR_FILENO, workspace.messages());
                          _exit(kCompileError);
                        }},
      stateless_(workspace.program, nativeCode, workspace.diagnostics),
      table_(workspace.program, workspace.sources) {
  if (workspace.editor != nullptr)
    expanderSettings_.mayRun = std::bind_front(&Editor::mayRun, workspace.editor);
}

void Loader::loadAll() {
  // The main module's imports set the order of initialisation, whatever the order of the files.
  Offer* main = findOffer(finder_.named(), "");
  const Imports imports = main == nullptr ? Imports{} : loadImports(*main);
  std::map<std::string, Offer*> byName;
  for (Offer& offer : finder_.named()) byName.emplace(offer.key, &offer);
  for (const auto& [key, offer] : byName) {
    if (offer != main) load(*offer);
  }
  if (main != nullptr) bringIn(*main, imports);
}

const Loader::Loaded& Loader::load(Offer& offer) {
  if (const auto known = loaded_.find(offer.key); known != loaded_.end()) return known->second;
  const Loaded loaded = offer.isRefused ? Loaded{&offer} : bringIn(offer, loadImports(offer));
  return loaded_[offer.key] = loaded;
}

Loader::Imports Loader::loadImports(const Offer& importer) {
  Imports imports;
  importers_.push_back(&importer);
  for (const Import& import : importer.imports) {
    const Loaded* loaded = loadImport(import.subsystem, importer);
    imports.areSound = imports.areSound && loaded != nullptr && loaded->isSound;
    if (loaded == nullptr || loaded->module == nullptr) {
      imports.areComplete = false;
      continue;
    }
    const auto earlier = std::ranges::find(imports.modules, loaded->module, &Module::Import::module);
    if (earlier == imports.modules.end()) {
      imports.modules.push_back({loaded->module, import.isPublic});
    } else {
      earlier->isPublic = earlier->isPublic || import.isPublic;
    }
  }
  importers_.pop_back();
  return imports;
}

const Loader::Loaded* Loader::loadImport(const ast::Name& subsystem, const Offer& importer) {
  const std::string key = foldCase(subsystem.text);
  const Module& builtIn = *workspace_.program.modules.front();
  if (key == builtIn.key) return &(loaded_[key] = {nullptr, &builtIn, true});
  if (reportsCycle(subsystem)) return nullptr;
  const auto known = loaded_.find(key);
  if (known != loaded_.end() && known->second.offer == nullptr) return nullptr;  // Reported as missing.
  Offer* offer = finder_.find(subsystem, importer);
  if (offer == nullptr) {
    loaded_.try_emplace(key);
    return nullptr;
  }
  const Loaded& loaded = load(*offer);
  if (areAlike(*loaded.offer, *offer)) return &loaded;
  workspace_.diagnostics
      .error(subsystem.location, "subsystem-ambiguous",
             "here `{}` is in `{}`, but the program already has it from `{}`", subsystem.text, offer->path(),
             loaded.offer->path())
      .hint("rename one, or choose between them by naming its file on the command line");
  return nullptr;
}

bool Loader::reportsCycle(const ast::Name& subsystem) const {
  const auto start = std::ranges::find(importers_, foldCase(subsystem.text), &Offer::key);
  if (start == importers_.end()) return false;
  std::string cycle = fmt::format("`{}` imports ", (*start)->name);
  for (auto step = start + 1; step != importers_.end(); ++step)
    cycle += fmt::format("`{}`, which imports ", (*step)->name);
  workspace_.diagnostics
      .error(subsystem.location, "import-cycle", "the imports form a cycle: {}`{}`", cycle, (*start)->name)
      .hint("move what they share into a subsystem of its own");
  return true;
}

Loader::Loaded Loader::bringIn(Offer& offer, Imports imports) {
  if (workspace_.editor != nullptr) workspace_.editor->noteOffer(offer, imports.areComplete);
  // Checking would report every name that the absent subsystem declares, but an editor can use the rest.
  if (!imports.areComplete && !(offer.source && workspace_.isFollowed(*offer.files.front()))) return {&offer};
  if (!offer.checked && !offer.key.empty())
    offer.checked = findCachedModule(offer.key, offer.files, workspace_);
  if (!offer.checked) return check(offer, std::move(imports));
  const std::optional<Misfit> misfit = table_.findMisfit(offer.checked->record);
  if (!misfit) {
    workspace_.inputs.add(offer.checked->inputs);
    return {&offer,
            &table_.install(offer.checked->record, offer.files, std::move(imports.modules),
                            workspace_.diagnostics),
            imports.areSound};
  }
  if (offer.objectPath.empty()) return check(offer, std::move(imports));
  if (isProgramSound_) refuse(offer, *misfit);
  return {&offer};
}

Loader::Loaded Loader::check(Offer& offer, Imports imports) {
  Diagnostics& diagnostics = workspace_.diagnostics;
  ModuleSource source = offer.source ? std::move(*offer.source) : lexAfterAll(offer, workspace_);
  offer.source.reset();
  offer.checked.reset();
  ModuleRecord record = ModuleTable::describe(source);
  const auto earlierMessages = static_cast<std::ptrdiff_t>(diagnostics.all().size());
  const std::size_t earlierErrors = diagnostics.errorCount();

  workspace_.program.errorsInStatements = 0;
  Writer setting;
  setting(workspace_.installation.identity(), offer.key);
  for (const Module::Import& import : imports.modules) setting(import.module->key);
  KeptCode keptCode(workspace_.cache, digestOf(setting.take()), generatedCode_);
  JitExpander expander(workspace_.program, nativeCode_, stateless_, keptCode, diagnostics, expanderSettings_);
  if (!isProgramSound_) expander.disable();
  Observer* observer = workspace_.isFollowed(*offer.files.front()) ? workspace_.editor : nullptr;
  const Module& module = checkModule(
      std::move(source), std::move(imports.modules),
      {workspace_.program, workspace_.sources, diagnostics, expander, workspace_.transcript.get(), observer});
  expander.finish();
  keptCode.store();
  if (diagnostics.errorCount() > earlierErrors)
    suggestImports(offer.files, static_cast<std::size_t>(earlierMessages), workspace_);
  // An error inside the standard library is the caller's misuse, so reports name the caller's line.
  if (offer.path().starts_with(workspace_.installation.standardLibrary())) {
    workspace_.program.modules.back()->isStandardLibrary = true;
    for (const auto& symbol : module.symbols) {
      if (symbol->kind == SymbolKind::Routine) static_cast<Routine&>(*symbol).isHidden = true;
    }
  }
  workspace_.inputs.add(expander.inputs());
  const bool isSound = imports.areSound && diagnostics.errorCount() == earlierErrors;
  isProgramSound_ = isProgramSound_ && isSound;

  // After an error elsewhere, a use of a definition may have been passed over.
  if (!isProgramSound_ || (offer.key.empty() && workspace_.options.product != Product::Object)) {
    return {&offer, &module, isSound};
  }
  table_.record(module, offer.files, {diagnostics.all().begin() + earlierMessages, diagnostics.all().end()},
                record);
  offer.checked = {std::move(record), expander.inputs(), offer.standsAlone};
  if (!offer.key.empty() && !workspace_.hasErrors())
    storeCachedModule(*offer.checked, offer.files, workspace_);
  return {&offer, &module, true};
}

void Loader::refuse(const Offer& object, const Misfit& misfit) {
  Diagnostics& diagnostics = workspace_.diagnostics;
  const std::string other = describeModule(misfit.module);
  switch (misfit.kind) {
    case Misfit::Kind::Changed:
      diagnostics
          .error({}, "object-stale", "`{}` was built with another version of {}", object.objectPath, other)
          .hint("rebuild it from the full source with `elapse build -c`");
      return;
    case Misfit::Kind::Absent:
      diagnostics
          .error({}, "object-stale", "`{}` shares declarations with {}, which does not come before it",
                 object.objectPath, other)
          .hint(fmt::format("import `{}` first, or rebuild the object file on its own", misfit.module));
      return;
    case Misfit::Kind::SameKeyedExpansion:
      diagnostics
          .error({}, "object-repeats-expansion", "`{}` and {} declare different things under one key",
                 object.objectPath, other)
          .hint(fmt::format("import `{}` before `{}`, or rebuild it with an import of `{}`", object.name,
                            misfit.module, misfit.module));
      return;
  }
}

}  // namespace elapse
