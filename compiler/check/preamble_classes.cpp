// Classes, the clauses of `every`, and hooks.
#include <algorithm>

#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using Action = ast::Hook::Action;
using ClauseKind = ast::Clause::Kind;

std::unordered_map<const Class*, std::vector<const Variable*>> arraysOfOtherModules(const Program& program,
                                                                                    const Module& own) {
  std::unordered_map<const Class*, std::vector<const Variable*>> arrays;
  for (const auto& module : program.modules) {
    if (module.get() == &own) continue;
    for (const auto& symbol : module->symbols) {
      const auto* variable = symbol->as<Variable>();
      if (variable == nullptr) continue;
      for (const Class* entity : std::set(variable->entities.begin(), variable->entities.end()))
        arrays[entity].push_back(variable);
    }
  }
  return arrays;
}

bool isEntityType(const Class* type) {
  return type != nullptr && type->classKind != ClassKind::Object && !type->isPermanent();
}

std::optional<HookEvent> eventOf(Action action, bool isBefore) {
  const auto pick = [isBefore](HookEvent before, HookEvent after) { return isBefore ? before : after; };
  switch (action) {
    case Action::Creating: return isBefore ? std::nullopt : std::optional(HookEvent::Creating);
    case Action::Destroying: return isBefore ? std::optional(HookEvent::Destroying) : std::nullopt;
    case Action::Changing: return isBefore ? std::nullopt : std::optional(HookEvent::Changing);
    case Action::Filing: return pick(HookEvent::BeforeFiling, HookEvent::AfterFiling);
    case Action::Removing: return pick(HookEvent::BeforeRemoving, HookEvent::AfterRemoving);
    case Action::Scheduling: return pick(HookEvent::BeforeScheduling, HookEvent::AfterScheduling);
    case Action::Cancelling: return pick(HookEvent::BeforeCancelling, HookEvent::AfterCancelling);
    case Action::Interrupting: return pick(HookEvent::BeforeInterrupting, HookEvent::AfterInterrupting);
  }
  return std::nullopt;
}

// The values that a hook's routine can be given. The subscripts of a set's owner vary, so any number pass.
std::vector<Type> valuesOf(const Symbol& subject, Action action) {
  constexpr std::size_t kMostSubscripts = 8;
  std::vector<Type> values;
  if (const auto* variable = subject.as<Variable>()) {
    if (variable->storage == Storage::Attribute) values.push_back(referenceTo(*variable->owner));
    values.insert(values.end(), static_cast<std::size_t>(variable->type.rank), kIntegerType);
  } else if (const auto* set = subject.as<Set>()) {
    values.push_back(set->member->isPermanent() ? kIntegerType : referenceTo(*set->member));
    values.insert(values.end(), kMostSubscripts, kIntegerType);
  } else {
    values.push_back(referenceTo(*subject.as<Class>()));
    if (action == Action::Scheduling) values.push_back(kDoubleType);
  }
  return values;
}

}  // namespace

const Class* Preamble::classNamed(const ast::Path& path) {
  if (const Class* known = names_.findClass(path)) return known;
  if (path.subsystem || path.owner) return names_.requireClass(path);
  auto& forward = checker_.module.make<Class>(path.name.text, path.name.location);
  names_.bind(path.name, forward);
  undeclaredClasses_.insert(&forward);
  defer(Stage::Members, [this, path, &forward] {
    if (!undeclaredClasses_.contains(&forward)) return;
    names_.unbind(path.name, forward);
    names_.reportUnknown(path, "class");
    names_.isIncomplete = true;
  });
  return &forward;
}

Class* Preamble::declareClass(const ast::Name& name, ClassKind kind) {
  const Bindings earlier = names_.own(name).only(SymbolKind::Class).all();
  Class* declared = nullptr;
  if (earlier.empty()) {
    declared = &checker_.module.make<Class>(name.text, name.location);
    names_.bind(name, *declared);
  } else {
    declared = checker_.edit(earlier.front().symbol->as<Class>());
    if (undeclaredClasses_.erase(declared) == 0) {
      if (declared->classKind == kind) return declared;
      names_.reportClash(name, *declared);
      return nullptr;
    }
    declared->name = name.text;
    declared->location = name.location;
  }
  declared->classKind = kind;
  return declared;
}

void Preamble::declare(const ast::BeginClass& begin, Location /*location*/) {
  outerContexts_.push_back(context_);
  const Class* opened = declareClass(begin.name, ClassKind::Object);
  context_.owner =
      opened != nullptr ? opened : &checker_.module.make<Class>(begin.name.text, begin.name.location);
}

void Preamble::declare(const ast::EndClass& /*end*/, Location /*location*/) {
  if (outerContexts_.empty()) return;
  context_ = outerContexts_.back();
  outerContexts_.pop_back();
}

std::vector<Holder> Preamble::holdersOf(const ast::Describe& describe) {
  if (describe.subject == ast::Describe::Subject::TheSystem) return {Holder{}};
  if (describe.subject == ast::Describe::Subject::TheClass) return {Holder{context_.owner}};
  std::vector<Holder> holders;
  Holder compound;
  for (const ast::Path& path : describe.names) {
    const Class* subject = names_.findClass(path);
    if (context_.owner != nullptr) {
      if (subject != context_.owner && foldCase(path.name.text) != foldCase(context_.owner->name)) {
        diagnostics_
            .error(path.name.location, "every-names-other-class", "this block declares {}, not {}",
                   context_.owner->name, path.name.text)
            .hint(fmt::format("write `every {}`", context_.owner->name));
      }
      subject = context_.owner;
    } else if (path.subsystem) {
      subject = names_.requireClass(path);
    } else if (subject == nullptr || undeclaredClasses_.contains(subject)) {
      subject = declareEntity(path.name, context_.section);
    }
    if (subject == nullptr) continue;
    if (subject->isPermanent()) {
      compound.entities.push_back(subject);
    } else {
      holders.push_back({subject, true});
    }
  }
  if (compound.entities.empty()) return holders;
  if (!holders.empty()) {
    diagnostics_
        .error(describe.names.front().name.location, "compound-not-permanent",
               "a compound entity is made of permanent entities, and {} is not one",
               holders.front().memberOf->name)
        .hint("give that entity an array attribute instead");
  }
  return {compound};
}

void Preamble::declare(const ast::Describe& describe, Location location) {
  if (describe.subject == ast::Describe::Subject::TheClass && context_.owner == nullptr) {
    diagnostics_.error(location, "class-outside-block", "`the class` stands outside a class block")
        .hint("move it between `begin class` and its `end`, or write `the system`");
    return;
  }
  for (const Holder& holder : holdersOf(describe)) {
    for (const ast::Clause& clause : describe.clauses) addClause(holder, clause);
  }
}

void Preamble::addClause(const Holder& holder, const ast::Clause& clause) {
  const ast::Name& name = clause.path.name;
  const bool isClass = holder.memberOf != nullptr && holder.memberOf->classKind == ClassKind::Object;
  const auto allowed = [&](bool isAllowed, std::string_view rule) {
    if (!isAllowed) diagnostics_.error(name.location, "clause-not-allowed", "only {}", rule);
    return isAllowed;
  };
  switch (clause.kind) {
    case ClauseKind::Attribute: addAttribute(holder, name); break;
    case ClauseKind::Function:
      if (Variable* attribute = addAttribute(holder, name)) {
        attribute->isComputed = true;
        defer(Stage::Accessors, [this, attribute] { addAccessors(*attribute, true, false); });
      }
      break;
    case ClauseKind::RandomStep:
    case ClauseKind::RandomLinear:
      addRandomVariable(holder, name, clause.kind == ClauseKind::RandomLinear);
      break;
    case ClauseKind::Method:
    case ClauseKind::ProcessMethod:
      if (allowed(isClass, "a class, declared by `begin class`, can have methods")) {
        addMethod(holder, name, clause.kind == ClauseKind::ProcessMethod);
      }
      break;
    case ClauseKind::Owns: addOwnership(holder, clause.path); break;
    case ClauseKind::BelongsTo:
      if (allowed(holder.hasObjects || holder.entities.size() == 1,
                  "an object or one entity can belong to a set")) {
        addMembership(holder, name);
      }
      break;
    case ClauseKind::IsA:
    case ClauseKind::Overrides:
      if (!allowed(isClass && holder.hasObjects && holder.memberOf->module == &checker_.module,
                   "the objects of a class of this module can inherit and override")) {
        break;
      }
      if (clause.kind == ClauseKind::IsA) {
        addParent(*holder.memberOf, clause.path);
      } else {
        defer(Stage::Accessors,
              [this, child = holder.memberOf, path = clause.path] { addOverride(*child, path); });
      }
      break;
  }
}

Variable& Preamble::makeVariable(const Holder& holder, const ast::Name& name, Type type) {
  auto& variable = checker_.module.make<Variable>(name.text, name.location);
  variable.storage = holder.hasObjects ? Storage::Attribute : Storage::Global;
  variable.owner = holder.hasObjects ? holder.memberOf : nullptr;
  subscriptBy(variable, holder);
  variable.type = type.withRank(type.rank + static_cast<int>(holder.entities.size()));
  return variable;
}

void Preamble::subscriptBy(Variable& variable, const Holder& holder) {
  variable.entities = holder.entities;
  for (const Class* entity : holder.entities) ownArrays_[entity][variable.index] = &variable;
}

std::vector<const Variable*> Preamble::attributesOf(const Class& permanent) {
  if (!importedArrays_) importedArrays_ = arraysOfOtherModules(checker_.program, checker_.module);
  std::vector<const Variable*> found = (*importedArrays_)[&permanent];
  for (const auto& [index, variable] : ownArrays_[&permanent]) found.push_back(variable);
  std::erase_if(found, [](const Variable* variable) { return variable->isComputed; });
  return found;
}

// Those of an object class have nothing to do with any other's, whereas entities may share or take over one.
Bindings Preamble::namesakes(const ast::Name& name, SymbolKind kind, const Class* memberOf) {
  const bool isOfObjects = memberOf != nullptr && memberOf->classKind == ClassKind::Object;
  return isOfObjects ? Bindings() : names_.own(name).only(kind).all();
}

void Preamble::bindGenerated(const ast::Name& name, const Symbol& symbol, const Class* memberOf) {
  for (const Binding& binding : namesakes(name, SymbolKind::Variable, memberOf)) {
    const bool isAttribute = binding.memberOf != nullptr && memberOf != nullptr &&
                             binding.memberOf->descendsFrom(*memberOf) && isEntityType(memberOf);
    const bool isGlobal = binding.memberOf == nullptr && (memberOf == nullptr || isEntityType(memberOf));
    if (!isAttribute &&
        !(isGlobal && (plainGlobals_.contains(binding.symbol) || awaitingDefine_.contains(binding.symbol)))) {
      continue;
    }
    names_.unbind(name, *binding.symbol);
    if (Class* owner = checker_.edit(binding.memberOf)) std::erase(owner->attributes, binding.symbol);
  }
  names_.declare(name, symbol, memberOf);
}

Variable* Preamble::addAttribute(const Holder& holder, const ast::Name& name) {
  const bool isEntitys = isEntityType(holder.memberOf) || !holder.entities.empty();
  Variable* attribute = nullptr;
  for (const Binding& binding : namesakes(name, SymbolKind::Variable, holder.memberOf)) {
    Variable* earlier = checker_.edit(binding.symbol->as<Variable>());
    const bool isSystems = holder.memberOf == nullptr && holder.entities.empty();
    if ((isEntitys || isSystems) && plainGlobals_.erase(earlier) != 0) {  // Its `define` came first.
      attribute = earlier;
      attribute->storage = holder.hasObjects ? Storage::Attribute : Storage::Global;
      attribute->owner = holder.memberOf;
      subscriptBy(*attribute, holder);
      attribute->type.rank = std::max(attribute->type.rank, static_cast<int>(holder.entities.size()));
    } else if (isEntityType(holder.memberOf) && isEntityType(binding.memberOf) &&
               !holder.memberOf->descendsFrom(*binding.memberOf) &&
               checker_.edit(holder.memberOf) != nullptr && checker_.edit(binding.memberOf) != nullptr) {
      attribute = earlier;
      attribute->owner = &share(*binding.memberOf, *holder.memberOf, name.text);
    }
  }
  if (attribute != nullptr) {
    names_.unbind(name, *attribute);
    names_.bind(name, *attribute, attribute->owner);
  } else {
    const int rank = holder.memberOf == nullptr && !isEntitys ? context_.background.rank : 0;
    attribute = &makeVariable(holder, name, context_.background.type.withRank(rank));
    if (!names_.declare(name, *attribute, holder.memberOf)) return nullptr;
    awaitingDefine_.insert(attribute);
    requireMode(name, *attribute);
  }
  if (Class* owner = holder.hasObjects ? checker_.edit(holder.memberOf) : nullptr) {
    owner->attributes.push_back(attribute);
  }
  return attribute;
}

void Preamble::addMethod(const Holder& holder, const ast::Name& name, bool isProcess) {
  auto& method = checker_.module.make<Routine>(name.text, name.location);
  method.title = holder.memberOf->name + '\'' + name.text;
  method.owner = holder.memberOf;
  method.takesObject = holder.hasObjects;
  if (method.takesObject) method.given.push_back(referenceTo(*method.owner));
  if (!names_.declare(name, method, holder.memberOf)) return;
  awaitingDefine_.insert(&method);
  if (isProcess) makeSchedulable(method);
}

Class& Preamble::makeNoticeClass(std::string name, Location location, bool hasObject) {
  auto& notice = checker_.module.make<Class>(std::move(name), location);
  notice.classKind = ClassKind::Process;
  notice.parents = {hasObject ? checker_.program.processObject->owner : checker_.program.processClass};
  return notice;
}

void Preamble::giveNoticeArguments(Class& notice, const Routine& routine) {
  notice.routine = &routine;
  const Variable* object = checker_.program.processObject;
  if (notice.arguments.empty() && notice.descendsFrom(*object->owner)) notice.arguments.push_back(object);
  while (notice.arguments.size() < routine.given.size()) {
    const Type type = routine.given[notice.arguments.size()];
    notice.arguments.push_back(&makeVariable({&notice, true}, {"argument", notice.location}, type));
  }
}

void Preamble::makeSchedulable(Routine& method) {
  if (std::exchange(method.isProcess, true)) return;
  method.notice = &makeNoticeClass(method.title, method.location, method.takesObject);
  Variable& latest = makeVariable({method.owner, method.takesObject}, {method.name, method.location},
                                  referenceTo(*method.notice));
  latest.holdsNotice = true;
  method.noticeAttribute = &latest;
  // Early where the `define` allows it, so that importers depend on the public preamble alone.
  defer(Stage::Checks, [this, &method] {
    if (method.knowsGiven && std::ranges::find(method.given, Mode::None, &Type::mode) == method.given.end()) {
      giveNoticeArguments(*checker_.edit(method.notice), method);
    }
  });
}

void Preamble::addParent(const Class& child, const ast::Path& parent) {
  const Class* named = classNamed(parent);
  if (named == nullptr) return;
  if (named->descendsFrom(child)) {
    diagnostics_.error(parent.name.location, "inheritance-cycle", "{} would be its own ancestor", child.name)
        .hint("remove one of the `is a` phrases that form the circle");
    return;
  }
  defer(Stage::Checks, [this, named, location = parent.name.location] {
    if (named->classKind == ClassKind::Object) return;
    diagnostics_
        .error(location, "parent-not-a-class", "{} is an entity type, so it cannot be a parent", named->name)
        .hint("declare it with `begin class`");
  });
  std::vector<const Class*>& parents = checker_.edit(&child)->parents;
  if (std::ranges::find(parents, named) == parents.end()) parents.push_back(named);
}

void Preamble::addOverride(const Class& child, const ast::Path& path) {
  Bindings candidates = names_.lookUp(path).only(SymbolKind::Routine).seenBy(&child);
  std::erase_if(candidates, [&child](const Binding& binding) { return binding.memberOf == &child; });
  const Class* from = path.owner ? names_.requireOwner(path) : &child;
  const Binding* found =
      from != nullptr && child.descendsFrom(*from) ? names_.member(candidates, *from, path.name) : nullptr;
  const Routine* inherited = found != nullptr ? found->symbol->as<Routine>() : nullptr;
  if (inherited == nullptr || !inherited->takesObject) {
    if (!names_.mayBeLost(path.name)) {
      const std::string near = names_.nearest(path.name, {});
      diagnostics_
          .error(path.name.location, "nothing-to-override", "{} inherits no object method `{}`", child.name,
                 path.name.text)
          .hint(near.empty() ? "a new method is declared with `has a`"
                             : fmt::format("did you mean `{}`?", near));
    }
    addMethod({&child, true}, path.name, false);
    return;
  }
  auto& method = checker_.module.make<Routine>(inherited->name, path.name.location);
  method.title = child.name + '\'' + method.name;
  method.owner = &child;
  method.takesObject = true;
  method.overrides = inherited->overrides != nullptr ? inherited->overrides : inherited;
  method.given = {referenceTo(child)};
  names_.declare(path.name, method, &child);
}

std::optional<Binding> Preamble::find(const ast::Path& path, SymbolKind kind, std::string_view what) {
  const Meanings meanings = names_.lookUp(path).only(kind);
  const Class* owner = path.owner ? names_.requireOwner(path) : context_.owner;
  if (path.owner && owner == nullptr) return std::nullopt;
  const Bindings seen = meanings.seenBy(owner);
  if (const Binding* member = owner != nullptr ? names_.member(seen, *owner, path.name) : nullptr)
    return *member;
  if (!path.owner) {
    if (const Symbol* global = names_.global(seen, path.name)) return Binding{global};
    const Bindings found = meanings.all();
    if (found.size() == 1) return found.front();
    if (found.size() > 1) {
      diagnostics_.error(path.name.location, "owner-needed", "several classes have a `{}`", path.name.text)
          .hint(fmt::format("say whose, as in `{}'{}`", found.front().memberOf->name, path.name.text));
      return std::nullopt;
    }
  }
  names_.reportUnknown(path, what);
  return std::nullopt;
}

void Preamble::declare(const ast::Hook& hook, Location /*location*/) {
  for (const Action action : hook.actions)
    defer(Stage::Routines, [this, hook, action] { addHook(hook, action); });
}

const Symbol* Preamble::hookSubject(const ast::Path& path, Action action) {
  if (action == Action::Creating || action == Action::Destroying) return names_.requireClass(path);
  if (action != Action::Changing && action != Action::Filing && action != Action::Removing)
    return noticeNamed(path);
  const auto found = action == Action::Changing ? find(path, SymbolKind::Variable, "variable")
                                                : find(path, SymbolKind::Set, "set");
  return found ? found->symbol : nullptr;
}

void Preamble::addHook(const ast::Hook& hook, Action action) {
  const Location location = hook.subject.name.location;
  const std::optional<HookEvent> event = eventOf(action, hook.isBefore);
  const Symbol* subject = hookSubject(hook.subject, action);
  if (subject == nullptr) return;
  const auto* subjectClass = subject->as<Class>();
  if (!event || (subjectClass != nullptr && subjectClass->isPermanent())) {
    diagnostics_.error(location, "hook-not-possible", "there is no such moment for `{}`", subject->name)
        .hint("a hook runs after creating or before destroying an object, and after changing a variable");
    return;
  }
  const auto found = find(hook.routine, SymbolKind::Routine, "routine");
  if (!found) return;
  const Routine* routine = found->symbol->as<Routine>();
  if (routine->overrides != nullptr) routine = routine->overrides;
  const std::vector<Type> values = valuesOf(*subject, action);
  bool fits = routine->given.size() <= values.size() && routine->yielding.empty();
  for (std::size_t index = 0; fits && index < routine->given.size(); ++index) {
    fits = isConvertible(values[index], routine->given[index]);
  }
  if (!fits) {
    diagnostics_
        .error(hook.routine.name.location, "hook-arguments", "the arguments of `{}` don't fit this hook",
               routine->title)
        .hint(values.empty()
                  ? "it must take none and yield none"
                  : fmt::format("it is given {} first, and yields nothing", describe(values.front())));
    return;
  }
  auto& added = checker_.module.make<Hook>(routine->name, location);
  added.event = *event;
  added.subject = subject;
  added.routine = routine;
}

}  // namespace elapse
