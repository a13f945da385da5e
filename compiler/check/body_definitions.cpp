// Both sides of a definition: the statements of its body, and its uses.
#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using namespace build;
using enum RuntimeFunction;

Node ask(Request request, Node first, Node second, Node words) {
  return runtime(el_ask_host, kTextType, integer(static_cast<int>(request)), std::move(first),
                 std::move(second), std::move(words));
}

Node askWith(Request request, Node words) { return ask(request, integer(0), integer(0), std::move(words)); }

}  // namespace

void Body::checkDefinition(Definition& definition, const ast::Block& body) {
  definition_ = &definition;
  std::int64_t number = 0;
  for (const Slot& slot : definition.prototype.slots) {
    const ast::Name name{slot.name.text, slot.name.location, slot.name.scope};
    const Variable& local = makeLocal(name, kTextType.withRank(slot.isRepeated ? 1 : 0), false);
    addLocal(name, local);
    slots_[&local] = number++;
  }
  Node checked = statements(body);
  // Spelling a slot takes time in proportion to its length, so only those that the body reads are spelled.
  std::set<std::int64_t> read;
  forEachNode(checked, [&](const Node& part) {
    if (const auto slot = slots_.find(part.symbol); slot != slots_.end()) read.insert(slot->second);
  });
  for (const std::int64_t slot : read) {
    const Variable& local = *routine_.locals[static_cast<std::size_t>(slot)];
    const auto entry = [slot](const Node& position) {
      return ask(Request::SlotText, integer(slot), position, text(""));
    };
    Node count = ask(Request::SlotCount, integer(slot), integer(0), text(""));
    prologue_.push_back(build::assign(
        variable(local), local.type.isArray() ? askForList(std::move(count), entry) : entry(integer(1))));
    if (local.type.isArray()) {
      checked =
          node(Op::Protect, kNoType, std::move(checked),
               ifThen(isLive(variable(local)), perform(el_array_release, variable(local), text(local.name))));
    }
  }
  finish(std::move(checked));
}

// With no entries the array stays unreserved, so that `dim.f` gives 0.
Node Body::askForList(Node count, const std::function<Node(const Node&)>& entry) {
  Nodes steps;
  const Node size = pin(runtime(el_ttoi, kIntegerType, std::move(count)), steps);
  const Node array = temporary(kTextType.withRank(1));
  steps.push_back(build::assign(
      array, choose(isZero(size), zero(array.type), node(Op::NewArray, array.type, integer(1), size))));
  steps.push_back(countedLoop(integer(1), size, [&](const Node& position) {
    return build::assign(element(array, position, "the list"), entry(position));
  }));
  return after(std::move(steps), array);
}

bool Body::isInDefinition(Location location, std::string_view word) {
  if (definition_ != nullptr) return true;
  diagnostics_.error(location, "outside-definition", "`{}` belongs in the body of a definition", word)
      .hint("a routine that the body calls can return the text instead");
  return false;
}

std::optional<Body::SlotUse> Body::slotUse(const ast::Expr& expr) {
  const bool isElement = expr.kind == ast::ExprKind::Apply && expr.operands.size() == 2;
  const ast::Expr& head = isElement ? expr.operands.front() : expr;
  const Local* local =
      head.kind == ast::ExprKind::Path && !head.path->owner ? findLocal(head.path->name) : nullptr;
  const auto slot = local != nullptr ? slots_.find(local->symbol) : slots_.end();
  if (slot == slots_.end() || isElement != slot->first->as<Variable>()->type.isArray()) return std::nullopt;
  return SlotUse{slot->second, isElement ? value(expr.operands[1], kIntegerType) : integer(1)};
}

Node Body::fillHole(const ast::Expand::Hole& hole) {
  const ast::Expr& head = hole.value.kind == ast::ExprKind::Apply ? hole.value.operands.front() : hole.value;
  const Local* named = head.kind == ast::ExprKind::Path ? findLocal(head.path->name) : nullptr;
  const bool isAssigned = named != nullptr && named->isAssigned;
  if (std::optional<SlotUse> use = slotUse(hole.value)) {
    const Request request = !isAssigned       ? Request::InsertSlot
                            : hole.isComputed ? Request::InsertAssignedSource
                                              : Request::InsertAssigned;
    return ask(request, integer(use->slot), std::move(use->position),
               isAssigned ? value(hole.value, kTextType) : text(""));
  }
  if (!hole.isComputed) {
    const ast::Name& name = hole.value.path->name;
    const Local* local = findLocal(name);
    std::vector<std::string> slots;
    for (const Slot& slot : definition_->prototype.slots) slots.push_back(slot.name.text);
    const std::string near = nearestName(name.text, slots);
    const bool isRepeated = local != nullptr && slots_.contains(local->symbol);
    diagnostics_
        .error(name.location, "not-a-slot", "`{}` is {}", name.text,
               isRepeated ? "repeated, so it has several values" : "not a slot of this definition")
        .hint(isRepeated ? fmt::format("insert one at a time, as `#({}(I))`", name.text)
              : local == nullptr && !near.empty()
                  ? fmt::format("did you mean `#{}`?", near)
                  : fmt::format("insert a computed value as `#({})`", name.text));
    return block();
  }
  Node computed = value(hole.value);
  const Type type = computed.type;
  if (type.isWhole())
    return askWith(Request::InsertOperand,
                   runtime(el_itot, kTextType, convert(std::move(computed), kIntegerType)));
  if (type.isFractional())
    return askWith(Request::InsertOperand,
                   runtime(el_rtot, kTextType, convert(std::move(computed), kDoubleType)));
  if (type.is(Mode::Boolean))
    return askWith(Request::InsertOperand, choose(std::move(computed), text("true"), text("false")));
  return askWith(Request::InsertSource, coerce(std::move(computed), kTextType, hole.value));
}

Node Body::check(const ast::Expand& expand, Location location) {
  if (!isInDefinition(location, "expand")) return block();
  if (expand.key && expand.place == ast::Expand::Place::Here) {
    diagnostics_
        .error(location, "key-needs-place",
               "a keyed expansion is shared by the whole program, so it cannot go in place")
        .hint("add `in the preamble` or `as routines` after the key");
  }
  Nodes steps;
  for (const ast::Expand::Hole& hole : expand.holes) steps.push_back(fillHole(hole));
  steps.push_back(ask(expand.key ? Request::ExpandOnce : Request::Expand,
                      integer(std::ssize(definition_->templates)), integer(static_cast<int>(expand.place)),
                      expand.key ? value(expand.key, kTextType) : text("")));
  definition_->templates.push_back(expand.text);
  return blockOf(std::move(steps));
}

Node Body::check(const ast::Diagnose& diagnose, Location location) {
  if (!isInDefinition(location, "diagnose")) return block();
  Node message = value(diagnose.message, kTextType);
  SlotUse at{-1, integer(0)};
  if (diagnose.slot) {
    const Local* local =
        diagnose.slot.kind == ast::ExprKind::Path ? findLocal(diagnose.slot.path->name) : nullptr;
    if (std::optional<SlotUse> use = slotUse(diagnose.slot)) {
      at = std::move(*use);
    } else if (local == nullptr || !slots_.contains(local->symbol)) {
      diagnostics_
          .error(diagnose.slot.location, "not-a-slot", "`{}` is not a slot of this definition",
                 ast::spell(diagnose.slot))
          .hint("name a slot after `at`, or leave it out to point at the whole use");
    }
  }
  return block(ask(diagnose.isError ? Request::Error : Request::Warning, integer(at.slot),
                   std::move(at.position), std::move(message)));
}

Node Body::builtinReflection(Resolved& resolved) {
  static const std::map<std::string, MemberList, std::less<>> kLists{
      {"parents.f", MemberList::Parents},
      {"attributes.f", MemberList::Attributes},
      {"class.attributes.f", MemberList::ClassAttributes},
      {"sets.f", MemberList::OwnedSets},
      {"memberships.f", MemberList::Memberships},
      {"methods.f", MemberList::Methods},
      {"owners.f", MemberList::Owners}};
  const auto listed = kLists.find(resolved.builtin);
  if (!expectArguments(resolved, 1, listed != kLists.end() && resolved.groups == 2 ? 2 : 1)) return invalid();
  Argument argument = std::move(resolved.arguments.front());
  resolved.arguments.pop_front();
  if (resolved.builtin == "fresh.f") return askWith(Request::Fresh, take(argument, kTextType));
  if (listed == kLists.end()) {
    std::optional<SlotUse> use = slotUse(*argument.syntax);
    const bool asKey = resolved.builtin == "mode.key.f";
    if (!use) return ask(Request::ModeOfText, integer(asKey ? 1 : 0), integer(0), take(argument, kTextType));
    return ask(Request::ModeOfSlot, integer(use->slot), std::move(use->position), text(asKey ? "key" : ""));
  }
  const Node which = integer(static_cast<int>(listed->second));
  return askForList(
      ask(Request::MemberCount, which, integer(0), take(argument, kTextType)),
      [&](const Node& position) { return ask(Request::MemberName, which, position, text("")); });
}

Node Body::check(const Use& use, Location /*location*/) {
  Node expanded = block();
  const std::size_t errorsBefore = diagnostics_.errorCount();
  const bool hasRun = checker_.definitions.expand(use, *this, [&](Parser& parser) {
    ast::Block written = parser.statements();
    hasLostStatements_ = hasLostStatements_ || diagnostics_.errorCount() > errorsBefore;
    expanded = statements(written);
    if (checker_.transcript != nullptr) checker_.transcript->statements[&use] = std::move(written);
  });
  if (!hasRun) hasLostStatements_ = hasLostExpansion_ = true;
  return expanded;
}

// `visit` runs while the expansion still counts towards the limit on nesting.
const ast::Expr& Body::expandMacro(const ast::Expr& use, const std::function<void(const ast::Expr&)>& visit) {
  ast::Expr& result =
      madeExpressions_.emplace_back(ast::Expr{.kind = ast::ExprKind::Invalid, .location = use.location});
  checker_.definitions.expand(*use.use, *this, [&](Parser& parser) {
    result = parser.expression();
    if (checker_.transcript != nullptr) checker_.transcript->macros[use.use] = result;
    visit(result);
  });
  return result;
}

Type Body::typeOfSlot(const Tokens& tokens) {
  const ast::Expr expr = Parser::expressionOf(tokens, checker_.dialect, diagnostics_);
  if (expr.kind != ast::ExprKind::Path) return value(expr).type;
  // A member has a mode without an object, and a class stands for its references.
  const ast::Path& path = *expr.path;
  const Class* owner = path.owner ? names_.requireOwner(path) : nullptr;
  const Meanings meanings = names_.lookUp(path);
  const Bindings found = meanings.seenBy(owner);
  if (const Binding* member = owner != nullptr ? names_.member(found, *owner, path.name) : nullptr) {
    if (const auto* attribute = member->symbol->as<Variable>()) return attribute->type;
    if (const auto* method = member->symbol->as<Routine>()) return method->result;
  }
  const Class* named = !path.owner && findLocal(path.name) == nullptr ? names_.findClass(path) : nullptr;
  const auto hidesClass = [&](const Binding& binding) {
    if (binding.symbol->as<Variable>() == nullptr || binding.symbol->module == named->module) return false;
    if (binding.memberOf == nullptr) return binding.symbol->module == routine_.module;
    return routine_.owner != nullptr && routine_.owner->descendsFrom(*binding.memberOf);
  };
  const bool isClass = named != nullptr && named->variable == nullptr && !meanings.any(hidesClass);
  return isClass ? referenceTo(*named) : value(expr).type;
}

}  // namespace elapse
