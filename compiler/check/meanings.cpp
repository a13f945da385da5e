#include "compiler/check/meanings.h"

namespace elapse {
namespace {

constexpr std::size_t kLongestUnindexedList = 8;

// A set may bear the name of its own owner's side or of anything else; so may a class and its entity
// variable.
int namespaceOf(const Symbol& symbol) {
  switch (symbol.kind) {
    case SymbolKind::Set: return 1;
    case SymbolKind::Ownership: return 2;
    case SymbolKind::Class: return 3;
    default: return 0;
  }
}

}  // namespace

bool shareNamespace(const Symbol& first, const Symbol& second) {
  return namespaceOf(first) == namespaceOf(second);
}

Bindings MemberIndex::seenBy(const Bindings& list, const Class* owner) {
  Bindings seen;
  if (list.size() <= kLongestUnindexedList) {
    std::ranges::copy_if(list, std::back_inserter(seen), [owner](const Binding& binding) {
      return binding.memberOf == nullptr || (owner != nullptr && owner->descendsFrom(*binding.memberOf));
    });
    return seen;
  }
  Positions& positions = lists_[&list];
  while (positions.size() < list.size()) positions.emplace(list[positions.size()].memberOf, positions.size());
  std::vector<const Class*> holders = owner != nullptr ? owner->lineage() : std::vector<const Class*>();
  holders.push_back(nullptr);
  std::vector<std::size_t> found;
  for (const Class* holder : holders) {
    for (auto [next, last] = positions.equal_range(holder); next != last; ++next)
      found.push_back(next->second);
  }
  std::ranges::sort(found);
  for (const std::size_t position : found) seen.push_back(list[position]);
  return seen;
}

Meanings Meanings::within(std::uint32_t kinds) const {
  Meanings fewer = *this;
  fewer.kinds_ &= kinds;
  return fewer;
}

Bindings Meanings::gather(std::optional<const Class*> viewer) const {
  const auto take = [&](const Bindings* list) {
    return list == nullptr ? Bindings() : viewer ? index_->seenBy(*list, *viewer) : *list;
  };
  Bindings found = take(sources_.own);
  const auto ownCount = std::ssize(found);
  for (const Binding& imported : take(sources_.imported)) {
    const auto hides = [&](const Binding& mine) {
      return mine.symbol->module == sources_.home && mine.memberOf == imported.memberOf &&
             shareNamespace(*mine.symbol, *imported.symbol);
    };
    if (imported.isPublic && std::none_of(found.begin(), found.begin() + ownCount, hides))
      found.push_back(imported);
  }
  for (const Bindings* list : sources_.shared) {
    for (const Binding& binding : take(list)) {
      if (std::ranges::find(found, binding.symbol, &Binding::symbol) != found.end()) continue;
      found.push_back(binding);
      if (binding.symbol->module != user_) user_->intimates.insert(binding.symbol->module->key);
    }
  }
  std::erase_if(found, [this](const Binding& binding) { return !isWanted(binding); });
  return found;
}

}  // namespace elapse
