#include "compiler/check/names.h"

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <utility>

#include "compiler/source/sources.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

// Searching for hints is linear in the names, so a file of nothing but mistakes would take quadratic time.
constexpr std::size_t kMostHints = 200;

// The serial goes in as its bytes, which leaves most keys short enough to need no allocation.
std::string scopedKey(std::string key, const Expansion* scope) {
  if (scope == nullptr) return key;
  const auto serial = std::bit_cast<std::array<char, sizeof scope->serial>>(scope->serial);
  key += '#';
  key.append(serial.data(), serial.size());
  return key;
}

const Bindings& entryOf(const std::unordered_map<std::string, Bindings>& table, const std::string& key) {
  static const Bindings kNone;
  const auto found = table.find(key);
  return found == table.end() ? kNone : found->second;
}

const Bindings* listOf(const std::unordered_map<std::string, Bindings>& table, const std::string& key) {
  const auto found = table.find(key);
  return found == table.end() || found->second.empty() ? nullptr : &found->second;
}

const Symbol* firstDeclared(const Symbol* symbol) {
  const auto* routine = symbol->as<Routine>();
  return routine != nullptr && routine->overrides != nullptr ? routine->overrides : symbol;
}

void addReachable(const Module& from, bool all, std::vector<const Module*>& found) {
  for (const Module::Import& import : from.imports) {
    if (!(all || import.isPublic) || std::ranges::find(found, import.module) != found.end()) continue;
    found.push_back(import.module);
    addReachable(*import.module, false, found);
  }
}

bool hasSlot(const Module& home, const std::string& definitionName, const std::string& name) {
  const auto isNamed = [key = foldCase(name)](const Slot& slot) { return foldCase(slot.name.text) == key; };
  return std::ranges::any_of(home.symbols, [&](const auto& symbol) {
    const auto* definition = symbol->template as<Definition>();
    return definition != nullptr && definition->name == definitionName &&
           std::ranges::any_of(definition->prototype.slots, isNamed);
  });
}

}  // namespace

ast::Name prefixed(std::string_view prefix, const ast::Name& name) {
  return {std::string(prefix) + name.text, name.location, name.scope};
}

std::string keyOf(const ast::Name& name) { return scopedKey(foldCase(name.text), name.scope); }

Names::Names(const Program& program, Module& module, Diagnostics& diagnostics)
    : program_(program), module_(module), diagnostics_(diagnostics), hadNames_(!module.names.empty()) {
  for (const auto& other : program.modules) {
    for (const auto& [key, expansion] : other->keyedExpansions) {
      for (const auto& [name, binding] : expansion.names) shared_[name].push_back(binding);
    }
  }
}

// A keyed expansion lists all its symbols under the empty name, so that two copies of it can be paired.
Exposure Names::exchangeExposure(Exposure next) {
  for (; symbolsExposed_ < module_.symbols.size(); ++symbolsExposed_) {
    if (exposure_.keyed != nullptr)
      exposure_.keyed->names.emplace_back("", Binding{module_.symbols[symbolsExposed_].get()});
  }
  return std::exchange(exposure_, next);
}

void Names::bind(const ast::Name& name, const Symbol& symbol, const Class* memberOf) {
  const Binding binding{&symbol, memberOf, exposure_.isPublic};
  const std::string ownKey = keyOf(name);
  module_.names[ownKey].push_back(binding);
  if (name.scope != nullptr) declaringScopes_.insert(name.scope->serial);
  noteMember(ownKey, binding);
  note(name, &symbol);
  if (exposure_.keyed == nullptr) return;
  // What the definition spelled itself is shared only among the expansions of its subsystem.
  const bool isOwn = name.scope != nullptr && name.scope->serial >= exposure_.firstOwnScope;
  const std::string key = foldCase(name.text) + (isOwn ? '@' + name.scope->home : "");
  exposure_.keyed->names.emplace_back(key, binding);
  shared_[key].push_back(binding);
}

bool Names::declare(const ast::Name& name, const Symbol& symbol, const Class* memberOf) {
  for (const Binding& earlier : own(name).seenBy(memberOf)) {
    if (earlier.memberOf == memberOf && shareNamespace(*earlier.symbol, symbol)) {
      reportClash(name, *earlier.symbol);
      return false;
    }
  }
  bind(name, symbol, memberOf);
  return true;
}

void Names::unbind(const ast::Name& name, const Symbol& symbol) {
  const auto isOfSymbol = [&](const Binding& binding) { return binding.symbol == &symbol; };
  Bindings& bound = module_.names[keyOf(name)];
  for (const Binding& binding : bound) {
    if (isOfSymbol(binding)) std::erase_if(members_[binding.memberOf], isOfSymbol);
  }
  std::erase_if(bound, isOfSymbol);
  index_.forget(bound);
}

void Names::noteMember(const std::string& key, const Binding& binding) {
  const bool isListed = binding.memberOf != nullptr || binding.symbol->kind == SymbolKind::Set;
  if (isListed && key == foldCase(binding.symbol->name)) members_[binding.memberOf].push_back(binding);
}

const Bindings& Names::membersOf(const Class* holder) {
  if (!std::exchange(knowsImportedMembers_, true)) {
    for (const Module* imported : visibleFrom(module_)) {
      for (const auto& [key, bindings] : imported->names) {
        for (const Binding& binding : bindings) {
          if (binding.isPublic) noteMember(key, binding);
        }
      }
    }
  }
  return members_[holder];
}

void Names::reportClash(const ast::Name& name, const Symbol& earlier) {
  diagnostics_.error(name.location, "declared-twice", "`{}` is already declared", name.text)
      .hint("remove one of the two, or give it another name")
      .note(earlier.location, "it was first declared here");
}

void Names::noteLosses(std::size_t first) {
  constexpr std::uint32_t kLinesAround = 2;
  for (; first < std::min(diagnostics_.all().size(), kMostHints); ++first) {
    const Location error = diagnostics_.all()[first].location;
    if (error.file == nullptr) continue;
    for (std::uint32_t line = error.line - std::min(error.line - 1, kLinesAround);
         line <= error.line + kLinesAround; ++line) {
      std::string word;
      for (const char letter : foldCase(error.file->line(line)) + ' ') {
        if (std::string_view(" \t,()'=:").find(letter) == std::string_view::npos) {
          word += letter;
        } else if (!word.empty()) {
          lostWords_.emplace(std::exchange(word, {}), Location{error.file, nullptr, line});
        }
      }
    }
  }
  if (first < diagnostics_.all().size()) isIncomplete = true;
}

bool Names::mayBeLost(const ast::Name& name) const {
  if (isIncomplete || lostWords_.empty()) return isIncomplete;
  const auto standsElsewhere = [&](const std::string& word) {
    const auto [first, last] = lostWords_.equal_range(word);
    return std::any_of(first, last, [&](const auto& lost) {
      return lost.second.file != name.location.file || lost.second.line != name.location.line;
    });
  };
  // `n.Queue` is lost with `Queue`.
  const std::string folded = foldCase(name.text);
  return standsElsewhere(folded) || (folded.find('.') == 1 && standsElsewhere(folded.substr(2)));
}

Meanings Names::own(const ast::Name& name) { return meaningsIn({listOf(module_.names, keyOf(name))}); }

const std::vector<const Module*>& Names::visibleFrom(const Module& home) {
  const auto [entry, isNew] = visible_.try_emplace(&home);
  if (isNew) addReachable(home, true, entry->second);
  return entry->second;
}

const Module& Names::homeOf(const ast::Name& name) const {
  const Module* home = &module_;
  for (const Expansion* scope = name.scope; scope != nullptr; scope = scope->outer) {
    if (const Module* found = program_.find(scope->home)) home = found;
  }
  return *home;
}

Meanings Names::lookUp(const ast::Path& path) {
  const std::string folded = foldCase(path.name.text);
  // With `Subsystem:Class'name` the subsystem qualifies the class.
  if (path.subsystem && !path.owner) return lookUpIn(path.subsystem, homeOf(path.subsystem), folded);
  const Module* home = &module_;
  for (const Expansion* scope = path.name.scope; scope != nullptr; scope = scope->outer) {
    if (home != &module_ || hadNames_ || declaringScopes_.contains(scope->serial)) {
      if (const Bindings* found = listOf(home->names, scopedKey(folded, scope))) return meaningsIn({found});
    }
    if (const Module* next = program_.find(scope->home)) home = next;
  }
  Meanings::Sources sources{listOf(home->names, folded), home, importedBy(*home, folded)};
  if (!shared_.empty()) {
    sources.shared[0] = listOf(shared_, folded);
    if (path.name.scope != nullptr) sources.shared[1] = listOf(shared_, folded + '@' + path.name.scope->home);
  }
  return meaningsIn(sources);
}

const Bindings* Names::importedBy(const Module& home, const std::string& key) {
  const auto [entry, isNew] = imported_[&home].try_emplace(key);
  Bindings& found = entry->second;
  for (const Module* imported : isNew ? std::span(visibleFrom(home)) : std::span<const Module* const>())
    std::ranges::copy_if(entryOf(imported->names, key), std::back_inserter(found), &Binding::isPublic);
  return found.empty() ? nullptr : &found;
}

Meanings Names::lookUpIn(const ast::Name& subsystem, const Module& home, const std::string& key) {
  const std::string wanted = foldCase(subsystem.text);
  if (wanted == home.key) return meaningsIn({listOf(home.names, key)});
  const auto& visible = visibleFrom(home);
  const auto named = std::ranges::find(visible, wanted, &Module::key);
  return meaningsIn({.imported = named != visible.end() ? listOf((*named)->names, key) : nullptr});
}

const Symbol* Names::global(const Bindings& bindings, const ast::Name& name) {
  const Symbol* chosen = nullptr;
  for (const Binding& binding : bindings) {
    if (binding.memberOf != nullptr) continue;
    if (chosen == nullptr) {
      chosen = binding.symbol;
    } else if (chosen != binding.symbol) {
      const std::string& first = chosen->module->name;
      const std::string& second = binding.symbol->module->name;
      diagnostics_
          .error(name.location, "ambiguous-name", "both {} and {} have a `{}`", first, second, name.text)
          .hint(fmt::format("write `{0}:{2}` or `{1}:{2}`", first, second, name.text));
      break;
    }
  }
  note(name, chosen);
  return chosen;
}

const Binding* Names::member(const Bindings& bindings, const Class& owner, const ast::Name& name) {
  const auto isInherited = [&](const Binding& binding) {
    return binding.memberOf != nullptr && owner.descendsFrom(*binding.memberOf);
  };
  const auto isHidden = [&](const Binding& binding) {
    return std::ranges::any_of(bindings, [&](const Binding& other) {
      return other.memberOf != binding.memberOf && isInherited(other) &&
             other.memberOf->descendsFrom(*binding.memberOf);
    });
  };
  const Binding* chosen = nullptr;
  for (const Binding& binding : bindings) {
    if (!isInherited(binding) || isHidden(binding)) continue;
    if (chosen == nullptr) {
      chosen = &binding;
    } else if (firstDeclared(chosen->symbol) != firstDeclared(binding.symbol)) {
      const std::string& first = chosen->memberOf->name;
      const std::string& second = binding.memberOf->name;
      diagnostics_
          .error(name.location, "ambiguous-member", "{} has a `{}` from {} and another from {}", owner.name,
                 name.text, first, second)
          .hint(fmt::format("write `{0}'{2}` or `{1}'{2}`", first, second, name.text));
      break;
    }
  }
  if (chosen != nullptr) note(name, chosen->symbol);
  return chosen;
}

const Class* Names::findClass(const ast::Path& path) {
  if (path.owner) return nullptr;
  const Symbol* found = global(lookUp(path).only(SymbolKind::Class).seenBy(nullptr), path.name);
  if (found != nullptr) return found->as<Class>();
  return foldCase(path.name.text) == "process" ? program_.processClass : nullptr;
}

const Class* Names::requireClass(const ast::Path& path) {
  const Class* found = findClass(path);
  if (found == nullptr) reportUnknown(path, "class");
  return found;
}

const Module* Names::keeperOf(const ast::Name& name) const {
  std::vector<const Module*> imported;
  addReachable(module_, true, imported);
  for (const Module* other : imported) {
    const Bindings& found = entryOf(other->names, foldCase(name.text));
    if (!found.empty() && std::ranges::none_of(found, &Binding::isPublic)) return other;
  }
  return nullptr;
}

std::string Names::nearest(const ast::Name& name, std::vector<std::string> others) const {
  if (diagnostics_.all().size() > kMostHints) return "";
  if (name.scope != nullptr && hasSlot(homeOf(name), name.scope->definition, name.text))
    return '#' + name.text;
  std::vector<const Module*> modules{&module_};
  addReachable(module_, true, modules);
  for (const Module* other : modules) {
    for (const auto& [key, bindings] : other->names) {
      for (const Binding& binding : bindings) {
        const bool isVisible = binding.isPublic || other == &module_;
        if (isVisible && key == foldCase(binding.symbol->name)) others.push_back(binding.symbol->name);
      }
    }
  }
  std::erase_if(others,
                [folded = foldCase(name.text)](const auto& other) { return foldCase(other) == folded; });
  std::ranges::sort(others);
  // The library's names have an ending that is easily forgotten.
  for (const char* ending : {".f", ".v", ".c", ".r", ".e.f"}) {
    if (std::string whole = foldCase(name.text) + ending; std::ranges::binary_search(others, whole))
      return whole;
  }
  return nearestName(name.text, others);
}

void Names::reportUnknown(const ast::Path& path, std::string_view what, std::vector<std::string> others) {
  if (mayBeLost(path.name)) return;
  if (path.subsystem && !path.owner) {
    const std::string key = foldCase(path.subsystem.text);
    const auto& imported = visibleFrom(homeOf(path.subsystem));
    if (key != module_.key && key != "library.m" &&
        std::ranges::find(imported, key, &Module::key) == imported.end()) {
      diagnostics_
          .error(path.subsystem.location, "subsystem-not-imported", "no subsystem `{}` is imported here",
                 path.subsystem.text)
          .hint(fmt::format("add `importing the {} subsystem` to the preamble", path.subsystem.text));
      return;
    }
  }
  if (const Module* keeper = keeperOf(path.name)) {
    diagnostics_
        .error(path.name.location, "private-name", "`{}` is private to the {} subsystem", path.name.text,
               keeper->name)
        .hint("only what its public preamble declares can be used here");
    return;
  }
  const std::string near = nearest(path.name, std::move(others));
  diagnostics_.error(path.name.location, "unknown-name", "unknown {} `{}`", what, ast::spell(path))
      .hint(near.empty() ? "declare it, or check its spelling" : fmt::format("did you mean `{}`?", near));
}

}  // namespace elapse
