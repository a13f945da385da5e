// All that a name can mean. Thousands of classes may each have a member of one name, so the part that matters
// to one class is found without going through the rest.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <unordered_map>

#include "compiler/check/program.h"

namespace elapse {

using Bindings = std::vector<Binding>;

// Whether two symbols of one name and one class would clash.
bool shareNamespace(const Symbol& first, const Symbol& second);

// Where each class's members are in the long lists of bindings. A list must not move, and may only grow.
class MemberIndex {
 public:
  // Those of `list` that are no members, or that `owner` has or inherits, in their order.
  Bindings seenBy(const Bindings& list, const Class* owner);
  // Call when a list has lost an entry.
  void forget(const Bindings& list) { lists_.erase(&list); }

 private:
  using Positions = std::unordered_multimap<const Class*, std::size_t>;
  std::unordered_map<const Bindings*, Positions> lists_;
};

class Meanings {
 public:
  // The lists are those of tables that outlive this. Any may be null.
  struct Sources {
    const Bindings* own = nullptr;
    const Module* home = nullptr;                // Whose they are.
    const Bindings* imported = nullptr;          // Only its public ones count, unless an own one hides them.
    std::array<const Bindings*, 2> shared = {};  // Made by keyed expansions.
  };

  // `user` comes to depend on the modules whose shared names it is given.
  Meanings(Sources sources, MemberIndex& index, Module& user)
      : sources_(sources), index_(&index), user_(&user) {}

  [[nodiscard]] Meanings only(SymbolKind kind) const { return within(bitOf(kind)); }
  [[nodiscard]] Meanings without(SymbolKind kind) const { return within(~bitOf(kind)); }

  [[nodiscard]] Bindings all() const { return gather(std::nullopt); }
  // Those that are no members, and those that `owner`, which may be null, has or inherits.
  [[nodiscard]] Bindings seenBy(const Class* owner) const { return gather(owner); }

  template <class Test>
  [[nodiscard]] bool any(const Test& test) const {
    const auto passes = [&](const Binding& binding) { return isWanted(binding) && test(binding); };
    if (sources_.own != nullptr && std::ranges::any_of(*sources_.own, passes)) return true;
    return !hasOnlyOwn() && std::ranges::any_of(all(), test);
  }
  [[nodiscard]] bool empty() const {
    return !any([](const Binding&) { return true; });
  }

 private:
  static std::uint32_t bitOf(SymbolKind kind) { return 1U << static_cast<unsigned>(kind); }
  [[nodiscard]] Meanings within(std::uint32_t kinds) const;
  [[nodiscard]] bool isWanted(const Binding& binding) const {
    return (kinds_ & bitOf(binding.symbol->kind)) != 0;
  }
  [[nodiscard]] bool hasOnlyOwn() const {
    return sources_.imported == nullptr && sources_.shared[0] == nullptr && sources_.shared[1] == nullptr;
  }
  [[nodiscard]] Bindings gather(std::optional<const Class*> viewer) const;

  Sources sources_;
  MemberIndex* index_;
  Module* user_;
  std::uint32_t kinds_ = ~0U;
};

}  // namespace elapse
