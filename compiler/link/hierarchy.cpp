#include "compiler/link/hierarchy.h"

#include <algorithm>
#include <set>

#include "compiler/source/spelling.h"
#include "runtime/interface.h"

namespace elapse {
namespace {

template <class Map>
const typename Map::mapped_type& findOrEmpty(const Map& map, const typename Map::key_type& key) {
  static const typename Map::mapped_type kEmpty;
  const auto found = map.find(key);
  return found == map.end() ? kEmpty : found->second;
}

}  // namespace

const Binding* bindingOf(const Symbol& symbol) {
  const auto bindings = symbol.module->names.find(foldCase(symbol.name));
  if (bindings == symbol.module->names.end()) return nullptr;
  const auto binding = std::ranges::find(bindings->second, &symbol, &Binding::symbol);
  return binding != bindings->second.end() ? &*binding : nullptr;
}

Hierarchy::Hierarchy(std::span<const std::unique_ptr<Module>> modules, const Class& processClass) {
  Classes declared;
  for (const auto& module : modules) {
    for (const auto& symbol : module->symbols) {
      if (const auto* type = symbol->as<Class>()) declared.push_back(type);
    }
  }
  order(declared);
  number(processClass);
  rank(modules, declared);
  for (const auto& module : modules) {
    for (const auto& symbol : module->symbols) gather(*symbol);
  }
}

// Depth first from the roots, so that the descendants of a class mostly have consecutive numbers.
void Hierarchy::order(const Classes& declared) {
  std::unordered_map<const Class*, Classes> children;
  std::unordered_map<const Class*, std::size_t> parentsLeft;
  Classes ready;
  for (auto type = declared.rbegin(); type != declared.rend(); ++type) {
    parentsLeft[*type] = (*type)->parents.size();
    for (const Class* parent : (*type)->parents) children[parent].push_back(*type);
    if ((*type)->parents.empty()) ready.push_back(*type);
  }
  while (!ready.empty()) {
    const Class* type = ready.back();
    ready.pop_back();
    Facts& facts = facts_[type];
    facts.position = ordered_.size();
    ordered_.push_back(type);
    for (const Class* parent : type->parents) {
      const Classes& inherited = ancestorsOf(*parent);
      facts.ancestors.insert(facts.ancestors.end(), inherited.begin(), inherited.end());
    }
    if (type->parents.size() > 1) sortParentsFirst(facts.ancestors);
    facts.ancestors.push_back(type);
    for (const Class* child : children[type]) {
      if (--parentsLeft[child] == 0) ready.push_back(child);
    }
  }
}

void Hierarchy::sortParentsFirst(Classes& classes) const {
  std::sort(classes.begin(), classes.end(), [this](const Class* one, const Class* other) {
    return factsOf(*one).position < factsOf(*other).position;
  });
  classes.erase(std::unique(classes.begin(), classes.end()), classes.end());
}

void Hierarchy::number(const Class& processClass) {
  for (const Class* type : ordered_) {
    if (type == &processClass || type->isPermanent() || type->classKind == ClassKind::Shared) continue;
    facts_[type].number = kElFirstModelClass + static_cast<std::int64_t>(concrete_.size());
    concrete_.push_back(type);
    for (const Class* ancestor : ancestorsOf(*type)) facts_[ancestor].descendants.push_back(type);
  }
}

void Hierarchy::rank(std::span<const std::unique_ptr<Module>> modules, const Classes& declared) {
  std::int32_t ranked = 0;
  const auto rankAll = [&](const Classes& classes) {
    for (const Class* type : classes) {
      Facts& facts = facts_[type];
      if (type->isNotice() && type->module != modules.front().get() && facts.number != 0 && facts.rank == 0)
        facts.rank = ++ranked;
    }
  };
  for (const auto& module : modules) rankAll(module->priorityOrder);
  rankAll(declared);
}

void Hierarchy::gather(const Symbol& symbol) {
  if (const auto* variable = symbol.as<Variable>()) {
    if (variable->storage == Storage::Attribute) facts_[variable->owner].attributes.push_back(variable);
  } else if (const auto* routine = symbol.as<Routine>()) {
    if (routine->overrides == nullptr) return;
    facts_[routine->owner].overrides[routine->overrides] = routine;
    facts_[routine->owner].overridesInOrder.push_back(routine);
  } else if (const auto* hook = symbol.as<Hook>()) {
    hooks_[{hook->subject, hook->event}].push_back(hook);
  } else if (const auto* collector = symbol.as<Collector>()) {
    addCollector(*collector);
  }
}

const Hierarchy::Facts& Hierarchy::factsOf(const Class& type) const {
  const auto found = facts_.find(&type);
  return found == facts_.end() ? noFacts_ : found->second;
}

bool Hierarchy::descends(const Class& type, const Class& ancestor) const {
  const Classes& ancestors = ancestorsOf(type);
  return &type == &ancestor || std::find(ancestors.begin(), ancestors.end(), &ancestor) != ancestors.end();
}

// Ancestors come parents first, so the last one with an override is a most derived one.
const Routine& Hierarchy::versionOf(const Routine& method, const Class& type) const {
  const Routine& first = firstDeclared(method);
  const Classes& ancestors = ancestorsOf(type);
  for (auto ancestor = ancestors.rbegin(); ancestor != ancestors.rend(); ++ancestor) {
    const auto& overrides = factsOf(**ancestor).overrides;
    if (const auto found = overrides.find(&first); found != overrides.end()) return *found->second;
  }
  return first;
}

void Hierarchy::check(Diagnostics& diagnostics) const {
  constexpr auto kMostClasses = static_cast<std::size_t>(kElClassLimit - kElFirstModelClass);
  if (concrete_.size() > kMostClasses) {
    diagnostics.error(concrete_[kMostClasses]->location, "too-many-classes",
                      "a program can have at most {} classes, entity types, processes and events",
                      kMostClasses);
  }
  for (const Class* type : ordered_) {
    if (type->parents.size() > 1) checkOverrides(*type, diagnostics);
  }
}

void Hierarchy::checkOverrides(const Class& type, Diagnostics& diagnostics) const {
  std::set<const Routine*> reported;
  for (const Class* ancestor : ancestorsOf(type)) {
    for (const Routine* rival : factsOf(*ancestor).overridesInOrder) {
      const Routine& chosen = versionOf(*rival, type);
      if (descends(*chosen.owner, *ancestor) || !reported.insert(rival->overrides).second) continue;
      diagnostics
          .error(type.location, "ambiguous-override",
                 "`{}` inherits two versions of `{}`, from `{}` and from `{}`", type.name, rival->name,
                 ancestor->name, chosen.owner->name)
          .hint(fmt::format("override `{}` in `{}`, and call the version that you want", rival->name,
                            type.name))
          .note(rival->location, "one version is here")
          .note(chosen.location, "the other is here");
    }
  }
}

const Hooks& Hierarchy::hooksOn(const Symbol& subject, HookEvent event) const {
  return findOrEmpty(hooks_, {&subject, event});
}

Hooks Hierarchy::inheritedHooks(const Class& type, HookEvent event) const {
  Hooks inherited;
  for (const Class* ancestor : ancestorsOf(type)) {
    const Hooks& own = hooksOn(*ancestor, event);
    inherited.insert(inherited.end(), own.begin(), own.end());
  }
  return inherited;
}

const Hooks& Hierarchy::hooksFor(const Node& node) const {
  const auto event = static_cast<HookEvent>(node.integer);
  const auto* type = node.symbol->as<Class>();
  if (type == nullptr || type->isPermanent()) return hooksOn(*node.symbol, event);
  const auto [entry, isNew] = relatedHooks_.try_emplace({type, event});
  if (!isNew) return entry->second;
  Classes related;
  for (const Class* descendant : descendantsOf(*type)) {
    const Classes& ancestors = ancestorsOf(*descendant);
    related.insert(related.end(), ancestors.begin(), ancestors.end());
  }
  sortParentsFirst(related);
  for (const Class* subject : related) {
    const Hooks& own = hooksOn(*subject, event);
    entry->second.insert(entry->second.end(), own.begin(), own.end());
  }
  return entry->second;
}

const std::vector<const Collector*>& Hierarchy::collectorsOf(const Variable& subject) const {
  return findOrEmpty(collectors_, &subject);
}

}  // namespace elapse
