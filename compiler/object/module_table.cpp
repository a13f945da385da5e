#include "compiler/object/module_table.h"

#include "compiler/object/fingerprint.h"
#include "compiler/object/twins.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using ModuleSet = std::map<std::string, const Module*>;

void addWithImports(const Module& module, bool followsPrivate, ModuleSet& reached) {
  if (!reached.emplace(module.key, &module).second) return;
  for (const Module::Import& import : module.imports) {
    if (import.isPublic || followsPrivate) addWithImports(*import.module, followsPrivate, reached);
  }
}

std::string relativePath(const SourceFile& file, const SourceFile& first) {
  const auto absolute = [](const SourceFile& one) {
    return std::filesystem::absolute(one.path()).lexically_normal();
  };
  return absolute(file).lexically_relative(absolute(first).parent_path());
}

}  // namespace

ModuleRecord ModuleTable::describe(const ModuleSource& source) {
  ModuleRecord record;
  record.name = source.name.text;
  record.key = foldCase(record.name);
  for (const SourceFile* file : source.files)
    record.files.push_back(relativePath(*file, *source.files.front()));
  for (const Import& import : source.imports) {
    const Location where = import.subsystem.location;
    const auto file = std::ranges::find(source.files, where.file) - source.files.begin();
    record.imports.push_back({import.subsystem.text, import.isPublic, static_cast<std::uint32_t>(file),
                              where.line, where.column, where.length});
  }
  record.isPreambleOnly = source.name && std::ranges::all_of(source.parts, [](const SourcePart& part) {
                            return part.kind == SourcePart::Kind::PublicPreamble || part.tokens.empty();
                          });
  record.preamble = preambleDigest(source);
  return record;
}

void ModuleTable::record(const Module& module, std::vector<const SourceFile*> files,
                         const std::vector<Diagnostic>& warnings, ModuleRecord& record) {
  files_[module.key] = std::move(files);
  writeModule(module, warnings, files_, record);
  record.dependencies = dependenciesOf(module);
  for (const auto& [key, expansion] : module.keyedExpansions) record.keyedExpansions.push_back(key);
  record.interface = interfaceDigest(module, record.preamble);
  record.whole = digestOf(toBytes(record.body, record.references));
  digests_[module.key] = {record.interface, record.whole};
}

// A definition may have run any code that its subsystem imports, so all of that counts whole.
std::vector<ModuleRecord::Dependency> ModuleTable::dependenciesOf(const Module& module) const {
  ModuleSet whole;
  for (const std::string& key : module.intimates) {
    if (key != module.key) addWithImports(*program_.find(key), true, whole);
  }
  ModuleSet all;
  for (const Module::Import& import : module.imports) addWithImports(*import.module, false, all);
  all.insert(whole.begin(), whole.end());

  std::vector<ModuleRecord::Dependency> dependencies;
  for (const auto& [key, other] : all) {
    const auto digests = digests_.find(key);
    if (digests == digests_.end()) continue;  // The built-in module changes only with the compiler.
    const bool isWhole = whole.contains(key);
    dependencies.push_back(
        {key, other->name, isWhole, isWhole ? digests->second.whole : digests->second.interface});
  }
  return dependencies;
}

std::optional<Misfit> ModuleTable::findMisfit(const ModuleRecord& record) const {
  using enum Misfit::Kind;
  for (const ModuleRecord::Dependency& dependency : record.dependencies) {
    const auto digests = digests_.find(dependency.key);
    if (digests == digests_.end()) return Misfit{Absent, dependency.name};
    if (dependency.digest != (dependency.isWhole ? digests->second.whole : digests->second.interface)) {
      return Misfit{Changed, dependency.name};
    }
  }
  for (const ModuleRecord::Reference& reference : record.references) {
    const Module* owner = program_.find(reference.module);
    if (owner == nullptr) return Misfit{Absent, reference.module};
    if (reference.index >= owner->symbols.size() ||
        signatureOf(standingFor(*owner->symbols[reference.index])) != reference.signature) {
      return Misfit{Changed, owner->name};
    }
  }
  const auto isShared = [this](const std::string& key) {
    return std::ranges::any_of(program_.modules,
                               [&key](const auto& other) { return other->keyedExpansions.contains(key); });
  };
  try {
    if (std::ranges::any_of(record.keyedExpansions, isShared)) readModule(record, program_, files_, sources_);
  } catch (const UnlikeExpansions& unlike) {
    return Misfit{SameKeyedExpansion, unlike.what()};
  }
  return std::nullopt;
}

const Module& ModuleTable::install(const ModuleRecord& record, std::vector<const SourceFile*> files,
                                   std::vector<Module::Import> imports, Diagnostics& diagnostics) {
  files_[record.key] = std::move(files);
  ReadModule read = readModule(record, program_, files_, sources_);
  read.module->imports = std::move(imports);
  for (Diagnostic& warning : read.warnings)
    diagnostics.add(warning.severity, {}, "", "") = std::move(warning);
  digests_[record.key] = {record.interface, record.whole};
  return *program_.modules.emplace_back(std::move(read.module));
}

}  // namespace elapse
