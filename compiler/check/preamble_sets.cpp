// Declares sets. Both sides are ordinary attributes: f., l. and n. for an owner; p., s. and m. for a member.
#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/check/set_routines.h"

namespace elapse {
namespace {

Holder holderOf(const Class& member) {
  return member.isPermanent() ? Holder{.entities = {&member}} : Holder{&member, true};
}

Type linkTo(const Class& member) { return member.isPermanent() ? kIntegerType : referenceTo(member); }

bool canShare(const Class* type) {
  return type != nullptr && type->classKind != ClassKind::Object && !type->isPermanent();
}

}  // namespace

Set* Preamble::addMembership(const Holder& holder, const ast::Name& name) {
  const Class& member = holder.hasObjects ? *holder.memberOf : *holder.entities.front();
  const bool isObject = member.classKind == ClassKind::Object;
  for (const Binding& binding : namesakes(name, SymbolKind::Set, &member)) {
    Set* set = checker_.edit(binding.symbol->as<Set>());
    if (binding.memberOf != nullptr) continue;
    if (!canShare(set->member) || !canShare(&member) || set->successor != nullptr ||
        checker_.edit(&member) == nullptr || checker_.edit(set->member) == nullptr) {
      diagnostics_
          .error(name.location, "set-members-differ", "{} and {} cannot belong to the same set `{}`",
                 set->member->name, member.name, name.text)
          .hint("only temporary entities and notices of one preamble can share a set");
    } else if (!member.descendsFrom(*set->member)) {
      set->member = &share(*set->member, member, name.text);
    }
    return set;
  }
  auto& set = checker_.module.make<Set>(name.text, name.location);
  set.member = &member;
  if (!names_.declare(name, set, isObject ? &member : nullptr)) return nullptr;
  memberships_[&set] = {};
  defer(Stage::Sets, [this, &set, name] { addLinks(set, name); });
  return &set;
}

void Preamble::addLinks(Set& set, const ast::Name& name) {
  const Holder holder = holderOf(*set.member);
  const auto add = [&](std::string_view prefix, Type type) {
    Variable& link = makeVariable(holder, prefixed(prefix, name), type);
    link.isKeptBySet = true;
    bindGenerated(prefixed(prefix, name), link, holder.memberOf);
    return &link;
  };
  set.predecessor = add("p.", linkTo(*set.member));
  set.successor = add("s.", linkTo(*set.member));
  Variable* membership = add("m.", kIntegerType);
  membership->readsAsFlag = true;
  if (holder.hasObjects) membership->destroyGuard = fmt::format("is still in the set `{}`", set.name);
  set.membership = membership;
  if (const auto& keys = memberships_.at(&set).keys; !keys.empty()) {
    set.rankNode = &makeVariable(holder, name, kIntegerType);
    set.precedes = &makeComparison("the ranking of " + set.name, keys.front().attribute.name.location,
                                   *set.member, keys);
  }
}

const Routine& Preamble::makeComparison(const std::string& title, Location location, const Class& member,
                                        std::vector<ast::RankKey> keys) {
  Routine& routine = checker_.makeHiddenRoutine(title, location, {kIntegerType, kIntegerType}, kBooleanType);
  checker_.routines.writeLater(
      routine, [&member, keys = std::move(keys)](Body& body) { return body.comparison(member, keys); });
  return routine;
}

void Preamble::declare(const ast::DefineSets& define, Location /*location*/) {
  for (const ast::Name& name : define.names)
    defer(Stage::Members, [this, name, define] { defineSet(name, define); });
}

void Preamble::defineSet(const ast::Name& name, const ast::DefineSets& define) {
  const Symbol* owned = ownMember(name, SymbolKind::Ownership);
  if (owned != nullptr && define.rank >= 0) {
    if (const auto owner = owners_.find(owned->as<Ownership>()); owner != owners_.end()) {
      owner->second.second = typeOf(ast::Mode{.rank = define.rank, .location = name.location}).rank;
    }
  }
  const Symbol* found = ownMember(name, SymbolKind::Set);
  const bool hasDiscipline = define.isLifo || !define.keys.empty();
  if (found == nullptr) {
    if ((owned != nullptr && !hasDiscipline) || names_.mayBeLost(name)) return;
    diagnostics_.error(name.location, "define-without-set", "nothing here belongs to a set `{}`", name.text)
        .hint(fmt::format("a set is defined beside its members, which say `belongs to a {}`", name.text));
    return;
  }
  Set& set = *checker_.edit(found->as<Set>());
  Membership& membership = memberships_.at(&set);
  if (!hasDiscipline) return;
  if (std::exchange(membership.isDefined, true) || set.successor != nullptr)
    return names_.reportClash(name, set);
  set.isLifo = define.isLifo;
  membership.keys = define.keys;
}

void Preamble::addOwnership(const Holder& holder, const ast::Path& path, const Set* known) {
  const ast::Name& name = path.name;
  for (const Binding& binding : namesakes(name, SymbolKind::Ownership, holder.memberOf)) {
    const auto earlier = owners_.find(binding.symbol->as<Ownership>());
    if (earlier == owners_.end() || !canShare(binding.memberOf) || !canShare(holder.memberOf) ||
        holder.memberOf->descendsFrom(*binding.memberOf) || checker_.edit(binding.memberOf) == nullptr ||
        checker_.edit(holder.memberOf) == nullptr) {
      continue;
    }
    earlier->second.first.memberOf = &share(*binding.memberOf, *holder.memberOf, name.text);
    names_.unbind(name, *binding.symbol);
    names_.bind(name, *binding.symbol, earlier->second.first.memberOf);
    return;
  }
  auto& ownership = checker_.module.make<Ownership>(name.text, name.location);
  if (!names_.declare(name, ownership, holder.memberOf)) return;
  const bool isSystems = holder.memberOf == nullptr && holder.entities.empty();
  owners_[&ownership] = {holder, isSystems ? context_.background.rank : 0};
  defer(Stage::Owners, [this, &ownership, path, known] {
    const auto [owner, rank] = owners_.extract(&ownership).mapped();
    ownership.set = known;
    if (known == nullptr) {
      const std::size_t reported = diagnostics_.all().size();
      const auto found = find(path, SymbolKind::Set, "set");
      if (diagnostics_.all().size() > reported && diagnostics_.last().id == "unknown-name" &&
          names_.nearest(path.name, {}).empty()) {
        diagnostics_.last().hint(
            fmt::format("nothing belongs to it: add `belongs to a {}` to its members", path.name.text));
      }
      ownership.set = found ? found->symbol->as<Set>() : nullptr;
    }
    if (ownership.set != nullptr) return addOwnerAttributes(ownership, owner, path.name, rank);
    names_.unbind(path.name, ownership);
    names_.isIncomplete = true;
  });
}

void Preamble::addOwnerAttributes(Ownership& ownership, const Holder& holder, const ast::Name& name,
                                  int rank) {
  const Type link = linkTo(*ownership.set->member);
  const auto add = [&](std::string_view prefix, Type type) {
    Variable& attribute = makeVariable(holder, prefixed(prefix, name), type.withRank(rank));
    attribute.isKeptBySet = true;
    bindGenerated(prefixed(prefix, name), attribute, holder.memberOf);
    return &attribute;
  };
  ownership.first = add("f.", link);
  ownership.last = add("l.", link);
  Variable* count = add("n.", kIntegerType);
  if (holder.hasObjects && rank == 0)
    count->destroyGuard = fmt::format("still has members in its set `{}`", name.text);
  ownership.count = count;
  if (ownership.set->precedes != nullptr)
    ownership.rankRoot = &makeVariable(holder, name, kIntegerType.withRank(rank));

  std::vector<Type> given = ownerArguments(ownership);
  given.insert(given.begin(), link);
  Routine& remove = checker_.makeHiddenRoutine("remove from " + name.text, name.location, given);
  writeRemoveRoutine(ownership, remove);
  ownership.remove = &remove;
  given.insert(given.end(), {kIntegerType, link});
  Routine& file = checker_.makeHiddenRoutine("file in " + name.text, name.location, given);
  writeFileRoutine(ownership, file);
  ownership.file = &file;
}

}  // namespace elapse
