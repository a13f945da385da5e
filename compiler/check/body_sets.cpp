// `file`, `remove`, the tests on sets, and `for each` over one. Misuse is caught here, in the modeller's
// words.
#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/check/set_routines.h"

namespace elapse {
namespace {

using namespace build;

Nodes withOwner(const Node& member, const Nodes& owner) {
  Nodes values = list(member);
  values.insert(values.end(), owner.begin(), owner.end());
  return values;
}

}  // namespace

bool Body::namesSet(const ast::Expr& expr) {
  if (expr.kind == ast::ExprKind::Apply) return namesSet(expr.operands.front());
  if (expr.kind != ast::ExprKind::Path || findLocal(expr.path->name) != nullptr) return false;
  const Meanings found = names_.lookUp(*expr.path);
  return !found.only(SymbolKind::Ownership).empty() && found.only(SymbolKind::Variable).empty();
}

Body::SetUse Body::setNamed(const ast::Expr& expr, bool allowsEventSet) {
  Resolved resolved = resolve(expr, {.purpose = Purpose::Set});
  SetUse set{.spelling = ast::spell(expr), .ownerSpelling = resolved.objectSpelling};
  if (resolved.hasFailed) return set;
  if (!resolved.builtin.empty() && allowsEventSet && resolved.arguments.size() <= 1) {
    set.isEventSet = true;
    if (!resolved.arguments.empty())
      set.owner.push_back(pin(take(resolved.arguments.front(), kIntegerType), set.setUp));
    return set;
  }
  const auto* ownership = resolved.symbol != nullptr ? resolved.symbol->as<Ownership>() : nullptr;
  if (ownership == nullptr || ownership->count == nullptr) {
    diagnostics_.error(expr.location, "not-a-set", "`{}` is not a set that can be used here", set.spelling)
        .hint(resolved.builtin.empty() ? "name a set, with its owner in parentheses"
                                       : "use `schedule` and `cancel`");
    return set;
  }
  Node count = applyRest(storageOf(*ownership->count, resolved, true), resolved);
  if (count.type.isArray()) {
    diagnostics_.error(expr.location, "set-subscripts", "`{}` is an array of sets", set.spelling)
        .hint("give its subscripts");
  }
  if (count.type.isArray() || count.type.isError()) return set;
  set.ownership = ownership;
  set.owner = indexesOf(pinPlace(std::move(count), set.setUp));
  return set;
}

Node Body::ownerSide(const SetUse& set, const Variable* Ownership::* attribute) {
  return ownerAttribute(*(set.ownership->*attribute), set.owner, set.ownerSpelling);
}

// Of this very owner's set.
Node Body::isMember(const SetUse& set, const Node& member, const std::string& spelling) {
  return compare(Op::Equal, memberAttribute(*set.ownership->set->membership, member, spelling),
                 addressOf(ownerSide(set, &Ownership::count)));
}

Node Body::memberOf(const SetUse& set, const ast::Expr& expr, Nodes& steps) {
  return pin(value(expr, set.ownership != nullptr ? set.ownership->first->type.withRank(0) : kErrorType),
             steps);
}

Node Body::check(const ast::File& file, Location location) {
  SetUse set = setNamed(file.set, false);
  Nodes steps;
  const Node member = memberOf(set, file.member, steps);
  const Node neighbour = file.neighbour ? memberOf(set, file.neighbour, steps) : integer(0);
  if (set.ownership == nullptr) return block();
  const Set& kind = *set.ownership->set;
  if (kind.precedes != nullptr && file.position != ast::Position::Unstated) {
    diagnostics_
        .error(location, "ranked-position", "`{}` is ranked, so it chooses the position itself",
               set.ownership->name)
        .hint("write a plain `file X in`, or drop the ranking");
  }
  const std::string spelling = ast::spell(file.member);
  steps.push_back(blockOf(std::move(set.setUp)));
  Nodes arguments = withOwner(member, set.owner);
  steps.push_back(hooks(HookEvent::BeforeFiling, kind, arguments));
  steps.push_back(failIf(isNotZero(memberAttribute(*kind.membership, member, spelling)),
                         fmt::format("cannot file `{}` in `{}`: it is already in a set `{}`", spelling,
                                     set.spelling, kind.name)));
  steps.push_back(block(addressOf(ownerSide(set, &Ownership::count))));  // Checks the owner.
  if (file.neighbour) {
    const std::string other = ast::spell(file.neighbour);
    steps.push_back(
        failIf(negation(isMember(set, neighbour, other)),
               fmt::format("cannot file next to `{}`: it is not in the set `{}`", other, set.spelling)));
  }
  Node afterwards = hooks(HookEvent::AfterFiling, kind, arguments);
  arguments.insert(arguments.end(), {integer(static_cast<int>(file.position)), neighbour});
  return block(blockOf(std::move(steps)), call(*set.ownership->file, std::move(arguments)),
               std::move(afterwards));
}

Node Body::check(const ast::Remove& remove, Location /*location*/) {
  SetUse set = setNamed(remove.set, true);
  const bool takesEnd = remove.position != ast::Position::Unstated;
  if (set.isEventSet) {
    using enum RuntimeFunction;
    if (takesEnd && set.owner.empty()) return eventSetNeedsClass(remove.set);
    const Type process = referenceTo(*checker_.program.processClass);
    const RuntimeFunction end = remove.position == ast::Position::First ? el_pending_first : el_pending_last;
    const Node notice =
        pin(takesEnd ? runtime(end, process, set.owner.front()) : value(remove.member, process), set.setUp);
    if (takesEnd) set.setUp.push_back(assign(remove.member, notice, process));
    return block(blockOf(std::move(set.setUp)), perform(el_cancel, notice, text(ast::spell(remove.member))));
  }
  if (set.ownership == nullptr) return takesEnd ? assign(remove.member, invalid(), kErrorType) : block();
  Nodes steps = std::move(set.setUp);
  const Set& kind = *set.ownership->set;
  const std::string spelling = ast::spell(remove.member);
  const Node member = takesEnd
                          ? pin(ownerSide(set, remove.position == ast::Position::First ? &Ownership::first
                                                                                       : &Ownership::last),
                                steps)
                          : memberOf(set, remove.member, steps);
  if (takesEnd) {
    steps.push_back(
        failIf(isZero(member), fmt::format("cannot remove from the set `{}`: it is empty", set.spelling)));
    steps.push_back(assign(remove.member, member, member.type));
  }
  const Nodes arguments = withOwner(member, set.owner);
  steps.push_back(hooks(HookEvent::BeforeRemoving, kind, arguments));
  steps.push_back(failIf(
      negation(isMember(set, member, spelling)),
      fmt::format("cannot remove `{}` from the set `{}`: it is not a member", spelling, set.spelling)));
  return block(blockOf(std::move(steps)), call(*set.ownership->remove, arguments),
               hooks(HookEvent::AfterRemoving, kind, arguments));
}

Node Body::setTest(const ast::Expr& expr) {
  using enum RuntimeFunction;
  const ast::Expr& named = expr.operands.back();
  const Type process = referenceTo(*checker_.program.processClass);
  if (expr.kind == ast::ExprKind::IsIn) {
    // Only the member is asked, so the owner may be left out.
    const ast::Expr& asked = expr.operands.front();
    if (named.kind == ast::ExprKind::Path) {
      const Bindings sets = names_.lookUp(*named.path).only(SymbolKind::Set).all();
      if (sets.size() == 1) {
        const Set& kind = *sets.front().symbol->as<Set>();
        return isNotZero(memberAttribute(*kind.membership, value(asked, kind.successor->type.withRank(0)),
                                         ast::spell(asked)));
      }
    }
    SetUse set = setNamed(named, true);
    if (set.isEventSet) return isNotZero(runtime(el_notice_is_pending, kIntegerType, value(asked, process)));
    Nodes steps;
    const Node member = memberOf(set, asked, steps);
    if (set.ownership == nullptr) return invalid();
    return after(std::move(steps),
                 isNotZero(memberAttribute(*set.ownership->set->membership, member, ast::spell(asked))));
  }
  SetUse set = setNamed(named, true);
  if (set.isEventSet)
    return set.owner.empty() ? eventSetNeedsClass(named)
                             : after(std::move(set.setUp),
                                     isZero(runtime(el_pending_count, kIntegerType, set.owner.front())));
  return set.ownership == nullptr ? invalid()
                                  : after(std::move(set.setUp), isZero(ownerSide(set, &Ownership::count)));
}

Node Body::eventSetNeedsClass(const ast::Expr& expr) {
  diagnostics_.error(expr.location, "event-set-subscript", "`ev.s` has one set for each kind of notice")
      .hint("write `ev.s(i.Name)`");
  return invalid();
}

Body::Driver Body::memberDriver(const ast::LoopPhrase& phrase) {
  SetUse set = setNamed(phrase.set, true);
  if (set.isEventSet && set.owner.empty()) eventSetNeedsClass(phrase.set);
  if (set.isEventSet ? set.owner.empty() : set.ownership == nullptr)
    return {.start = assign(phrase.variable, invalid(), kErrorType), .isOver = boolean(true)};
  return setDriver(std::move(set), phrase,
                   [&](const Node& member) { return assign(phrase.variable, member, member.type); });
}

// The next member is fetched before the body runs, so the body may move the current one.
Body::Driver Body::setDriver(SetUse set, const ast::LoopPhrase& phrase,
                             const std::function<Node(Node)>& deliver) {
  using enum RuntimeFunction;
  const Type type =
      set.isEventSet ? referenceTo(*checker_.program.processClass) : set.ownership->first->type.withRank(0);
  const Node current = temporary(type);
  const Node next = temporary(type);
  const auto following = [&](const Node& member) {
    if (set.isEventSet) return runtime(phrase.backward ? el_pending_before : el_pending_after, type, member);
    return linkedAttribute(
        phrase.backward ? *set.ownership->set->predecessor : *set.ownership->set->successor, member);
  };
  const auto belongs = [&](const Node& member) {
    Node test = set.isEventSet ? isNotZero(runtime(el_notice_is_pending, kIntegerType, member))
                               : isMember(set, member, "a member");
    return type.is(Mode::Reference) ? both(isLive(member), std::move(test)) : std::move(test);
  };
  Nodes start = std::exchange(set.setUp, {});
  if (phrase.from) {
    start.push_back(build::assign(next, value(phrase.from, type)));
    start.push_back(failIf(negation(belongs(next)), fmt::format("`{}` is not in the set `{}`",
                                                                ast::spell(phrase.from), set.spelling)));
    if (phrase.startsAfter) start.push_back(build::assign(next, following(next)));
  } else if (set.isEventSet) {
    start.push_back(build::assign(
        next, runtime(phrase.backward ? el_pending_last : el_pending_first, type, set.owner.front())));
  } else {
    start.push_back(
        build::assign(next, ownerSide(set, phrase.backward ? &Ownership::last : &Ownership::first)));
  }
  Node recover = block(
      failIf(
          negation(belongs(current)),
          fmt::format("the loop has lost its place: both its member and the next one have left the set `{}`",
                      set.spelling)),
      build::assign(next, following(current)));
  // Delivered once for each pass and once at the end, where the variable becomes 0.
  Node take = block(build::assign(current, next),
                    ifThen(isNotZero(current), build::assign(next, following(current))), deliver(current));
  return {.start = blockOf(std::move(start)),
          .isOver = after(list(std::move(take)), isZero(current)),
          .step = ifThen(both(isNotZero(next), negation(belongs(next))), std::move(recover)),
          .isCounted = false};
}

}  // namespace elapse
