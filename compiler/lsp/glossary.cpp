#include "compiler/lsp/glossary.h"

#include "compiler/check/body.h"
#include "compiler/lsp/descriptions.h"
#include "compiler/lsp/documents.h"
#include "compiler/source/spelling.h"

namespace elapse::lsp {
namespace {

// A module from the cache has not been lexed, and does not know where its heading is.
Location headingOf(const Record::WrittenModule& module) {
  const SourceFile& file = *module.files.front();
  const std::string key = foldCase(module.name);
  for (std::uint32_t number = 1; number <= file.lineCount(); ++number) {
    const std::string line = foldCase(file.line(number));
    const std::size_t preamble = line.find("preamble");
    if (preamble < line.find("''") && line.find(key, preamble) != std::string::npos)
      return {&file, nullptr, number, 1};
  }
  return {&file, nullptr, 1, 1};
}

std::string qualifierOf(const Class& type) { return foldCase(type.name) + '\''; }

void addLineage(const Class& type, std::vector<std::string>& lineage) {
  if (std::ranges::count(lineage, qualifierOf(type)) > 0) return;
  lineage.push_back(qualifierOf(type));
  for (const Class* parent : type.parents) addLineage(*parent, lineage);
}

void addOnce(std::vector<std::uint32_t>& meanings, std::uint32_t meaning) {
  if (std::ranges::count(meanings, meaning) == 0) meanings.push_back(meaning);
}

}  // namespace

Glossary::Glossary(Analysis& analysis, const Program& program, const Record& record, FileTest isStandard)
    : analysis_(analysis), program_(program), record_(record), isStandard_(std::move(isStandard)) {
  for (const auto& module : program.modules) {
    for (const auto& [key, bindings] : module->names) {
      for (const Binding& binding : bindings) bindings_.emplace(binding.symbol, &binding);
    }
    for (const auto& symbol : module->symbols) noteRelatives(*symbol);
  }
  for (const std::string& name : Body::builtinNames()) builtins_.push_back(add(describeBuiltin(name), {}));
  noteBodies();
}

void Glossary::noteRelatives(const Symbol& symbol) {
  const auto relate = [this](const Symbol* head, std::initializer_list<const Symbol*> members) {
    for (const Symbol* member : members) {
      if (head != nullptr && member != nullptr && member != head) relatives_.emplace(member, head);
    }
  };
  if (const auto* set = symbol.as<Set>()) {
    relate(set, {set->predecessor, set->successor, set->membership});
  } else if (const auto* owned = symbol.as<Ownership>()) {
    const bool sharesName = owned->set != nullptr && foldCase(owned->set->name) == foldCase(owned->name);
    relate(sharesName ? owned->set : &symbol, {owned, owned->first, owned->last, owned->count});
  } else if (const auto* routine = symbol.as<Routine>()) {
    relate(routine->overrides, {routine});
  } else if (const auto* type = symbol.as<Class>()) {
    relate(type, {type->variable, type->count});
  }
}

void Glossary::noteBodies() {
  for (const Record::WrittenRoutine& written : record_.routines) {
    const auto named = record_.names.find(spotOf(written.name));
    if (named == record_.names.end() || named->second->kind == SymbolKind::Variable) continue;
    Meaning& meaning = (*this)[meaningOf(*named->second)];
    if (meaning.body) continue;
    meaning.body = spanOf(written.name);
    if (std::string comment = commentAt(written.name); !comment.empty()) meaning.comment = std::move(comment);
  }
}

std::uint32_t Glossary::numberOf(const SourceFile& file) {
  const auto [entry, isNew] = files_.try_emplace(&file);
  if (!isNew) return entry->second;
  std::string path = resolvedPath(file.path());
  const AnalysedFile* known = analysis_.find(path);
  if (known == nullptr) known = &analysis_.files.emplace_back(AnalysedFile{std::move(path)});
  return entry->second = static_cast<std::uint32_t>(known - analysis_.files.data());
}

Span Glossary::spanOf(Location location) {
  location = usersLocation(location);
  return location.file == nullptr ? Span{} : Span{numberOf(*location.file), rangeOf(location)};
}

std::uint32_t Glossary::add(Meaning meaning, Location declaration) {
  declaration = usersLocation(declaration);
  const auto number = static_cast<std::uint32_t>(analysis_.meanings.size());
  const std::string key = foldCase(isDefinition(meaning.role) ? meaning.summary : meaning.name);
  const auto [entry, isNew] = byDeclaration_.try_emplace({spotOf(declaration), key}, number);
  if (!isNew) return entry->second;
  meaning.declaration = spanOf(declaration);
  if (meaning.role != Role::Argument) meaning.comment = commentAt(declaration);
  meaning.family = number;
  meaning.isStandard = declaration.file == nullptr || isStandard_(*declaration.file);
  analysis_.meanings.push_back(std::move(meaning));
  return number;
}

std::uint32_t Glossary::meaningOf(const Symbol& symbol) {
  if (const auto known = bySymbol_.find(&symbol); known != bySymbol_.end()) return known->second;
  const auto relative = relatives_.find(&symbol);
  const std::uint32_t family = relative != relatives_.end() ? meaningOf(*relative->second) : kNone;
  const auto bound = bindings_.find(&symbol);
  const Binding* binding = bound != bindings_.end() ? bound->second : nullptr;
  Meaning meaning = describeSymbol(symbol, binding);
  if (meaning.role == Role::Local && record_.arguments.contains(spotOf(symbol.location))) {
    meaning.role = Role::Argument;
    meaning.origin = "Argument";
  }
  const auto* definition = symbol.as<Definition>();
  meaning.isExported = definition != nullptr ? definition->isPublic : binding != nullptr && binding->isPublic;
  if (binding != nullptr)
    meaning.qualifier =
        binding->memberOf != nullptr ? qualifierOf(*binding->memberOf) : symbol.module->key + ':';
  if (const auto* type = symbol.as<Class>()) addLineage(*type, meaning.lineage);
  const std::uint32_t number = add(std::move(meaning), symbol.location);
  if (family != kNone) (*this)[number].family = (*this)[family].family;
  return bySymbol_[&symbol] = number;
}

std::uint32_t Glossary::subsystem(const std::string& key) {
  const auto found = record_.modules.find(key);
  if (found == record_.modules.end() || key.empty()) return kNone;
  const std::string& name = found->second.name;
  return add({name, Role::Subsystem, "the " + name + " subsystem"}, headingOf(found->second));
}

std::uint32_t Glossary::substitution(const std::string& word, const Tokens& replacement, Location location) {
  return add({word, Role::Substitution, fmt::format("define {} to mean {}", word, spell(replacement))},
             location);
}

Vocabulary Glossary::vocabularyOf(const SourceFile& file) {
  std::vector<const Module*> modules;
  for (const auto& [key, written] : record_.modules) {
    const Module* module = program_.find(key);
    if (module != nullptr && std::ranges::count(written.files, &file) > 0) modules.push_back(module);
  }
  const std::size_t ownCount = modules.size();
  Vocabulary vocabulary;
  for (std::size_t index = 0; index < modules.size(); ++index) {
    addModule(*modules[index], index < ownCount, vocabulary);
    for (const Module::Import& import : modules[index]->imports) {
      if ((index < ownCount || import.isPublic) && std::ranges::count(modules, import.module) == 0)
        modules.push_back(import.module);
    }
  }
  for (const std::uint32_t builtin : builtins_) vocabulary[(*this)[builtin].name].push_back(builtin);
  return vocabulary;
}

void Glossary::addModule(const Module& module, bool isOwn, Vocabulary& vocabulary) {
  for (const auto& symbol : module.symbols) {
    const auto* definition = symbol->as<Definition>();
    const auto bound = bindings_.find(symbol.get());
    const std::string word = foldCase(symbol->name);
    // What an expansion keeps to itself is bound under another key, or has a `$` in its name.
    const auto sameName = module.names.find(word);
    const bool isNamed = bound != bindings_.end() && sameName != module.names.end() &&
                         std::ranges::count(sameName->second, symbol.get(), &Binding::symbol) > 0 &&
                         (symbol->location.via == nullptr || word.find('$') == std::string::npos);
    if (definition != nullptr ? isOwn || definition->isPublic : isNamed && (isOwn || bound->second->isPublic))
      addOnce(vocabulary[word], meaningOf(*symbol));
  }
  if (isOwn) return;
  for (const auto& [word, replacement] : module.substitutions) {
    if (!replacement.empty())
      addOnce(vocabulary[word], substitution(word, replacement, replacement.front().location));
  }
}

}  // namespace elapse::lsp
