// Finds what `Name(A)(B)` means: which declaration, on which object, with which implied subscripts.
#include <algorithm>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"
#include "runtime/interface.h"

namespace elapse {
namespace {

using namespace build;

// The variable whose object and subscripts a symbol takes.
const Variable* shapeOf(const Symbol& symbol) {
  if (const auto* ownership = symbol.as<Ownership>()) return ownership->count;
  if (const auto* result = symbol.as<Result>()) return result->collector->subject;
  return symbol.as<Variable>();
}

bool needsObject(const Binding& binding) {
  if (const auto* routine = binding.symbol->as<Routine>()) return routine->takesObject;
  const Variable* shape = shapeOf(*binding.symbol);
  return shape != nullptr && shape->storage == Storage::Attribute;
}

// The number of arguments or subscripts, apart from the object.
std::size_t arityOf(const Symbol& symbol) {
  if (const auto* routine = symbol.as<Routine>())
    return routine->given.size() - (routine->takesObject ? 1 : 0);
  const Variable* shape = shapeOf(symbol);
  if (shape == nullptr) return 0;
  const auto* result = symbol.as<Result>();
  const bool isHistogram = result != nullptr && result->collector->bounds != nullptr;
  const std::size_t given = shape->type.signature != nullptr ? shape->type.signature->given.size() : 0;
  return static_cast<std::size_t>(shape->type.rank) + (isHistogram ? 1 : 0) + given;
}

// Those that take an object, without the overrides of a method that is there itself.
Bindings objectMembers(Bindings bindings) {
  std::erase_if(bindings, [](const Binding& binding) {
    const auto* routine = binding.symbol->as<Routine>();
    return !needsObject(binding) || (routine != nullptr && routine->overrides != nullptr);
  });
  return bindings;
}

bool isStar(const ast::Expr* expr) { return expr->kind == ast::ExprKind::Star; }

}  // namespace

void Body::flatten(const ast::Expr& expr, Resolved& resolved) {
  if (expr.kind == ast::ExprKind::Use) {
    resolved.head = &expr;
    const ast::Expr& result = expandMacro(expr, [&](const ast::Expr& inner) { flatten(inner, resolved); });
    if (result.kind == ast::ExprKind::Invalid) resolved.hasFailed = true;
  } else if (expr.kind == ast::ExprKind::Apply) {
    flatten(expr.operands.front(), resolved);
    ++resolved.groups;
    for (const ast::Expr& argument : std::span(expr.operands).subspan(1))
      resolved.arguments.push_back({&argument});
  } else if (expr.kind == ast::ExprKind::Path && expr.path->name.text.starts_with('$') &&
             findLocal(expr.path->name) == nullptr && names_.lookUp(*expr.path).empty()) {
    auto path = std::make_shared<ast::Path>(*expr.path);
    path->name.text.erase(0, 1);
    resolved.head =
        &madeExpressions_.emplace_back(ast::Expr{.kind = expr.kind, .location = expr.location, .path = path});
    resolved.isCalled = true;
  } else {
    resolved.head = &expr;
  }
}

Body::Resolved Body::resolve(const ast::Expr& expr, const Wish& wish) {
  Resolved resolved{.syntax = &expr};
  flatten(expr, resolved);
  if (resolved.head->kind == ast::ExprKind::Invalid) resolved.hasFailed = true;
  if (!resolved.hasFailed && resolved.head->kind == ast::ExprKind::Path && !resolveLocal(resolved, wish)) {
    const Meanings meanings = names_.lookUp(*resolved.head->path);
    resolveDeclared(
        resolved,
        wish.purpose == Purpose::Set
            ? meanings.only(SymbolKind::Ownership)
            : meanings.without(SymbolKind::Ownership).without(SymbolKind::Set).without(SymbolKind::Class),
        wish);
    // A new local has been noted as such already.
    if (checker_.transcript != nullptr && resolved.symbol != nullptr)
      checker_.transcript->meanings.emplace(resolved.head->path, resolved.symbol);
    names_.note(resolved.head->path->name, resolved.symbol);
  }
  for (const ast::Expr& argument : wish.given) resolved.arguments.push_back({&argument});
  return resolved;
}

bool Body::resolveLocal(Resolved& resolved, const Wish& wish) {
  const ast::Path& path = *resolved.head->path;
  Local* local =
      path.owner || path.subsystem || wish.purpose == Purpose::Set ? nullptr : findLocal(path.name);
  if (local == nullptr) return false;
  // An argument often bears the name of the attribute that it is meant for: `Speed(Car) = Speed`.
  const auto* variable = local->symbol->as<Variable>();
  const bool takesArguments =
      variable != nullptr && (variable->type.isArray() || variable->type.is(Mode::Subprogram));
  if (!resolved.arguments.empty() && !takesArguments && !names_.lookUp(path).empty()) return false;
  const bool assigns = wish.purpose == Purpose::Assign;
  (assigns ? local->isAssigned : local->isRead) = true;
  local->isInitialised = local->isInitialised || assigns;
  resolved.symbol = local->symbol;
  if (checker_.transcript != nullptr) checker_.transcript->meanings[resolved.head->path] = nullptr;
  return true;
}

void Body::resolveDeclared(Resolved& resolved, const Meanings& meanings, const Wish& wish) {
  const ast::Path& path = *resolved.head->path;
  if (path.owner) {
    const Class* qualifier = names_.requireOwner(path);
    const Bindings bindings = meanings.seenBy(qualifier);
    const Binding* member = qualifier != nullptr ? names_.member(bindings, *qualifier, path.name) : nullptr;
    if (member == nullptr) {
      if (qualifier != nullptr) names_.reportUnknown(path, wish.purpose == Purpose::Set ? "set" : "member");
      resolved.hasFailed = true;
      return;
    }
    const bool isInherited = routine_.owner != nullptr && routine_.owner->descendsFrom(*qualifier);
    const Bindings alone{*member};
    if (!resolveOnArgument(resolved, names_.meaningsIn({&alone}), isInherited ? member : nullptr, wish))
      resolveOnSelf(resolved, *member);
    const bool isOnSelf = resolved.object && resolved.object->symbol == self_ && self_ != nullptr;
    if (isOnSelf && qualifier != routine_.owner) resolved.exactClass = qualifier;
    return;
  }
  const Bindings bindings = meanings.seenBy(routine_.owner);
  const Symbol* global = names_.global(bindings, path.name);
  const Binding* own =
      routine_.owner != nullptr ? names_.member(bindings, *routine_.owner, path.name) : nullptr;
  // What a definition spells out is not captured by the class of the method that uses it.
  if (global != nullptr && path.name.scope != nullptr && headingScope_ == nullptr) own = nullptr;
  const bool globalFits = global != nullptr && arityOf(*global) > 0;
  if (resolveOnArgument(resolved, meanings, own, wish)) return;
  if (own != nullptr && !(globalFits && arityOf(*own->symbol) == 0 && !resolved.arguments.empty())) {
    return resolveOnSelf(resolved, *own);
  }
  resolved.symbol = global;
  if (global == nullptr) resolveUnqualified(resolved, meanings.all(), wish);
}

// `Speed(Car)`: is the first argument the object?
bool Body::resolveOnArgument(Resolved& resolved, const Meanings& meanings, const Binding* own,
                             const Wish& wish) {
  if (resolved.arguments.empty() || isStar(resolved.arguments.front().syntax) || !meanings.any(needsObject)) {
    return false;
  }
  const bool hasOwn = own != nullptr && (self_ != nullptr || !needsObject(*own));
  const std::size_t ownArity = hasOwn && wish.purpose != Purpose::Notice ? arityOf(*own->symbol) : 0;
  const Type type = typeOf(resolved.arguments.front());
  const bool fillsOwn = ownArity == resolved.arguments.size() + wish.given.size() && resolved.groups == 1;
  if (fillsOwn && (own->symbol->kind == SymbolKind::Routine || !type.is(Mode::Reference))) return false;
  if (type.isError()) return resolved.hasFailed = true;

  const ast::Name& name = resolved.head->path->name;
  if (type.is(Mode::Reference)) {
    const Bindings seen = meanings.seenBy(type.referent);
    if (const Binding* member = names_.member(seen, *type.referent, name);
        member != nullptr && needsObject(*member)) {
      takeObject(resolved, *member);
      return true;
    }
  } else if (ownArity > 0 || !(type.isWhole() || type.is(Mode::Pointer))) {
    return false;
  }
  if (std::ranges::any_of(meanings.seenBy(nullptr),
                          [](const Binding& global) { return arityOf(*global.symbol) > 0; }))
    return false;
  // The class is not known to have it, so the object is checked when the statement runs.
  const Bindings members = objectMembers(meanings.all());
  Bindings possible = members;
  std::erase_if(possible, [&](const Binding& member) {
    return type.is(Mode::Reference) ? !member.memberOf->descendsFrom(*type.referent) &&
                                          member.memberOf->classKind == ClassKind::Object
                                    : members.size() > 1 && member.memberOf->classKind == ClassKind::Object;
  });
  if (type.isWhole() && possible.size() == 1 && possible.front().memberOf->classKind == ClassKind::Object &&
      resolved.arguments.front().checked->op == Op::Integer) {
    return false;
  }
  if (possible.size() != 1) return false;
  takeObject(resolved, possible.front());
  return true;
}

void Body::takeObject(Resolved& resolved, const Binding& member) {
  resolved.symbol = member.symbol;
  resolved.objectSpelling = ast::spell(*resolved.arguments.front().syntax);
  resolved.object = take(resolved.arguments.front());
  resolved.arguments.pop_front();
}

void Body::resolveOnSelf(Resolved& resolved, const Binding& member) {
  resolved.symbol = member.symbol;
  if (!needsObject(member)) return;
  const ast::Name& name = resolved.head->path->name;
  const Class& owner = *member.memberOf;
  if (self_ != nullptr && routine_.owner->descendsFrom(owner)) {
    resolved.object = variable(*self_);
    resolved.objectSpelling = self_->name;
  } else if (owner.classKind != ClassKind::Object) {
    resolved.object = entityVariable(owner, name);
    resolved.objectSpelling =
        resolved.object->symbol != nullptr ? resolved.object->symbol->name : "process.v";
    resolved.hasFailed = resolved.object->type.isError();
  } else {
    resolved.hasFailed = true;
    diagnostics_
        .error(name.location, "object-needed", "`{}` belongs to each {}, so it needs one", name.text,
               owner.name)
        .hint(fmt::format("write `{}(X)`, where X is {}", name.text, describe(referenceTo(owner))));
  }
}

// Outside its class, with no global of that name.
void Body::resolveUnqualified(Resolved& resolved, const Bindings& bindings, const Wish& wish) {
  const ast::Name& name = resolved.head->path->name;
  const auto isImplied = [](const Binding& found) { return found.memberOf->classKind != ClassKind::Object; };
  const bool mayBeLocal = wish.purpose != Purpose::Call && wish.purpose != Purpose::Notice &&
                          wish.purpose != Purpose::Set && resolved.arguments.empty() &&
                          background_.type.mode != Mode::None;
  const auto implied = std::ranges::find_if(bindings, isImplied);
  if (implied != bindings.end() && resolved.arguments.size() <= arityOf(*implied->symbol)) {
    return resolveOnSelf(resolved, *implied);
  }
  if (bindings.empty() || mayBeLocal || isBuiltin(foldCase(name.text))) return resolveUnknown(resolved, wish);
  const Binding& first = bindings.front();
  if (!needsObject(first) && bindings.size() == 1 && first.symbol->kind != SymbolKind::Variable) {
    resolved.symbol = first.symbol;
    return;
  }
  if (needsObject(first) && (resolved.arguments.empty() || isStar(resolved.arguments.front().syntax))) {
    return resolveOnSelf(resolved, first);
  }
  resolved.hasFailed = true;
  if (!needsObject(first)) {
    diagnostics_
        .error(name.location, "class-needed", "`{}` belongs to the class {}", name.text, first.memberOf->name)
        .hint(fmt::format("outside its methods, write `{}'{}`", first.memberOf->name, name.text));
    return;
  }
  const ast::Expr& argument = *resolved.arguments.front().syntax;
  Diagnostic& error = diagnostics_.error(
      argument.location, "wrong-object", "`{}` belongs to each {}, but `{}` is {}", name.text,
      first.memberOf->name, ast::spell(argument), describe(typeOf(resolved.arguments.front())));
  error.hint(fmt::format("give it {}", describe(referenceTo(*first.memberOf))));
  hintAtUndeclared(error, argument);
}

void Body::resolveUnknown(Resolved& resolved, const Wish& wish) {
  const ast::Path& path = *resolved.head->path;
  const std::string folded = foldCase(path.name.text);
  if ((!path.subsystem || foldCase(path.subsystem.text) == "library.m") &&
      (wish.purpose == Purpose::Set ? folded == "ev.s" : isBuiltin(folded))) {
    // These three are ordinary words, which a program may take for its own variables.
    const bool isWord = folded == "true" || folded == "false" || folded == "zero";
    if (!isWord || wish.purpose != Purpose::Assign) {
      resolved.builtin = folded;
      return;
    }
  }
  const bool isBare = resolved.arguments.empty();
  const bool isArray = wish.purpose == Purpose::Assign &&
                       (wish.implicit.isArray() || (!isBare && isStar(resolved.arguments.back().syntax)));
  const bool isVariable = wish.purpose == Purpose::Value || wish.purpose == Purpose::Assign;
  const Meanings others = names_.lookUp(path);
  const bool isSet = !others.only(SymbolKind::Ownership).empty() && isVariable;
  if (isSet || (!others.only(SymbolKind::Set).empty() && wish.purpose == Purpose::Set)) {
    resolved.hasFailed = true;
    if (isSet) {
      diagnostics_.error(path.name.location, "set-as-value", "`{}` is a set, not a value", path.name.text)
          .hint(fmt::format("its size is `n.{0}`, and its first member `f.{0}`", path.name.text));
    } else {
      diagnostics_.error(path.name.location, "set-without-owner", "nothing owns a set `{}`", path.name.text)
          .hint(fmt::format("add `owns a {}` to a class, an entity or `the system`", path.name.text));
    }
    return;
  }
  const bool mayBeImplicit =
      !path.subsystem && background_.type.mode != Mode::None && (isArray || (isBare && isVariable));
  const bool mayBeLost = names_.mayBeLost(path.name) || (hasLostExpansion_ && isVariable);
  if (!mayBeImplicit || mayBeLost) {
    resolved.hasFailed = true;
    if (mayBeLost) return;
    names_.reportUnknown(path,
                         wish.purpose == Purpose::Set ? "set"
                         : isVariable                 ? "name"
                                                      : "routine or process",
                         candidateNames());
    if (isVariable && !path.subsystem) addLocal(path.name, makeLocal(path.name, kErrorType, false));
    return;
  }
  const int rank = !isArray ? 0 : isBare ? wish.implicit.rank : static_cast<int>(resolved.arguments.size());
  // An integer can name an entity of any type, as old programs expect of their loop variables.
  const bool isEntity =
      wish.implicit.is(Mode::Reference) && wish.implicit.referent->classKind != ClassKind::Object;
  const Type implicit = isEntity ? kIntegerType : wish.implicit;
  const Type type = (implicit.mode != Mode::None ? implicit : background_.type).withRank(rank);
  addLocal(path.name, makeLocal(path.name, type, background_.isSaved)).isImplicit = true;
  resolveLocal(resolved, wish);
}

Node Body::entityVariable(const Class& entity, const ast::Name& user) {
  if (&entity == checker_.program.processClass)
    return runtime(RuntimeFunction::el_current_process, referenceTo(entity));
  const auto localOf = [&](const Class& type) -> const Variable* {
    Local* local = findLocal(ast::Name{type.name, user.location, user.scope});
    if (local != nullptr) local->isRead = true;
    return local != nullptr ? local->symbol->as<Variable>() : nullptr;
  };
  std::vector<const Class*> types;
  if (entity.variable != nullptr) types.push_back(&entity);
  for (const auto& symbol : entity.variable == nullptr ? std::span(entity.module->symbols)
                                                       : decltype(std::span(entity.module->symbols)){}) {
    const auto* type = symbol->as<Class>();
    if (type != nullptr && type->variable != nullptr && type->descendsFrom(entity)) types.push_back(type);
  }
  for (const Class* type : types) {
    const Variable* local = localOf(*type);
    if (local != nullptr && (local->type.isNumber() || isConvertible(local->type, kIntegerType))) {
      return local->type.isFractional() ? convert(variable(*local), kIntegerType) : variable(*local);
    }
  }
  // In its own routine, a notice is the one that is meant.
  const auto running = std::ranges::find(types, &routine_, &Class::routine);
  if (types.size() == 1 || running != types.end())
    return variable(*(running != types.end() ? *running : types.front())->variable);
  diagnostics_
      .error(user.location, "subscript-needed", "several entity types have a `{}`, so none is implied",
             user.text)
      .hint(types.empty() ? "give the entity in parentheses"
                          : fmt::format("write `{}({})`, or the like", user.text, types.front()->name));
  return invalid();
}

const Class* Body::entityNamed(const ast::Expr& expr) {
  const Class* named = expr.kind == ast::ExprKind::Path ? names_.findClass(*expr.path) : nullptr;
  return named != nullptr && named->variable != nullptr ? named : nullptr;
}

Type Body::typeOf(Argument& argument) {
  if (!argument.checked) argument.checked = value(*argument.syntax);
  return argument.checked->type;
}

Node Body::take(Argument& argument) {
  typeOf(argument);
  return std::move(*argument.checked);
}

Node Body::take(Argument& argument, Type wanted) {
  return argument.checked ? coerce(take(argument), wanted, *argument.syntax)
                          : value(*argument.syntax, wanted);
}

Node Body::subscripted(Node array, Resolved& resolved) {
  const std::string spelling = ast::spell(*resolved.head);
  std::string row = spelling;
  for (int stars = 0; array.type.rank > stars && !resolved.arguments.empty();
       resolved.arguments.pop_front()) {
    Argument& subscript = resolved.arguments.front();
    if (isStar(subscript.syntax)) {
      ++stars;
    } else if (stars > 0) {
      diagnostics_.error(subscript.syntax->location, "subscript-after-star", "only `*` can follow a `*`")
          .hint("a row is named by its first subscripts, as in `Table(2, *)`");
      resolved.arguments.clear();
      return invalid();
    } else {
      Node index = take(subscript, kIntegerType);
      array = element(std::move(array), std::move(index), row);
      array.location = resolved.syntax->location;
      row += '(' + ast::spell(*subscript.syntax) + ')';
    }
  }
  return array;
}

Node Body::storageOf(const Variable& stored, Resolved& resolved, bool impliesSubscripts) {
  Node place = resolved.object ? attribute(stored, std::move(*resolved.object), resolved.objectSpelling)
                               : variable(stored);
  place.location = resolved.syntax->location;
  if (place.type.isError()) return invalid();
  const bool hasStar = std::ranges::any_of(resolved.arguments, isStar, &Argument::syntax);
  const std::size_t written = resolved.arguments.size();
  place = subscripted(std::move(place), resolved);
  if (!impliesSubscripts || hasStar || place.type.isError()) return place;
  for (std::size_t index = written; index < stored.entities.size(); ++index) {
    place = element(std::move(place), entityVariable(*stored.entities[index], resolved.head->path->name),
                    stored.name);
  }
  return place;
}

Body::Nodes Body::indexesOf(Node place) {
  if (place.op != Op::Element) return std::move(place.operands);
  Nodes indexes = indexesOf(std::move(place.operands[0]));
  indexes.push_back(std::move(place.operands[1]));
  return indexes;
}

const Variable* Body::rootOf(const Node& place) {
  if (place.op == Op::Element) return rootOf(place.operands[0]);
  return place.op == Op::Variable ? place.symbol->as<Variable>() : nullptr;
}

Node Body::fetch(Resolved& resolved, Purpose purpose) {
  if (resolved.hasFailed) return invalid();
  if (!resolved.builtin.empty()) return applyRest(fetchBuiltin(resolved), resolved);
  if (resolved.head->kind == ast::ExprKind::Routine) return routineValue(resolved);
  if (resolved.symbol == nullptr) return applyRest(value(*resolved.head), resolved);
  if (const auto* constant = resolved.symbol->as<Constant>()) return applyRest(constant->value, resolved);
  if (const auto* result = resolved.symbol->as<Result>())
    return applyRest(fetchResult(*result, resolved), resolved);
  if (const auto* stored = resolved.symbol->as<Variable>())
    return applyRest(fetchVariable(*stored, resolved, purpose), resolved);
  if (processMethodOf(resolved) != nullptr) {
    Nodes steps;
    const Node notice = pin(existingNotice(resolved), steps);
    return notice.type.isError() ? invalid()
                                 : after(std::move(steps), choose(isLive(notice), notice, integer(0)));
  }
  const Routine& routine = *resolved.symbol->as<Routine>();
  if (routine.result.mode != Mode::None) return applyRest(callRoutine(routine, resolved, {}), resolved);
  diagnostics_.error(resolved.head->location, "no-result", "`{}` returns no value", routine.title)
      .hint(fmt::format("use `call`, or give it a mode: `define {} as a double {}`", routine.name,
                        routine.owner != nullptr ? "method" : "function"));
  return invalid();
}

Node Body::fetchVariable(const Variable& stored, Resolved& resolved, Purpose purpose) {
  Node place = storageOf(stored, resolved, purpose != Purpose::Whole || !resolved.arguments.empty());
  if (place.type.isArray() || place.type.isError()) return place;
  if (stored.reader != nullptr) return call(*stored.reader, indexesOf(std::move(place)));
  if (stored.isDummy) {
    diagnostics_
        .error(resolved.head->location, "dummy-read", "`{}` is a dummy, so it has no value to read",
               stored.name)
        .hint("read one of its statistics, or drop `dummy` from its `define`");
  }
  return stored.readsAsFlag ? choose(isZero(std::move(place)), integer(0), integer(1)) : std::move(place);
}

Node Body::fetchResult(const Result& result, Resolved& resolved) {
  const Collector& collector = *result.collector;
  Node subject = storageOf(*collector.subject, resolved, true);
  if (subject.type.isError()) return invalid();
  if (subject.type.isArray()) {
    diagnostics_
        .error(resolved.syntax->location, "result-subscripts", "`{}` needs a subscript, as `{}` does",
               result.name, collector.subject->name)
        .hint("each element has statistics of its own");
    return invalid();
  }
  const bool isExtreme = result.statistic == kElMaximum || result.statistic == kElMinimum;
  const bool isWhole = result.statistic == kElNumber || (isExtreme && subject.type.isWhole());
  const Type cells = (collector.accumulates ? kDoubleType : kIntegerType).withRank(1);
  Node found = nodeOf(Op::Statistic, collector.bounds != nullptr ? cells : kDoubleType,
                      list(std::move(subject)), &collector, result.statistic);
  found.text = result.name;
  return isWhole && collector.bounds == nullptr ? convert(std::move(found), kIntegerType) : std::move(found);
}

// What is left over subscripts an array or is given to a routine value.
Node Body::applyRest(Node value, Resolved& resolved) {
  if (value.type.isArray()) value = subscripted(std::move(value), resolved);
  if (value.type.isError()) return value;
  if (value.type.is(Mode::Subprogram) &&
      (!resolved.arguments.empty() || resolved.isCalled ||
       (resolved.syntax->kind == ast::ExprKind::Apply && resolved.syntax->operands.size() == 1))) {
    const Signature* signature = value.type.signature;
    const Type background = background_.type.mode == Mode::None ? kDoubleType : background_.type;
    const Type result =
        signature != nullptr && signature->result.mode != Mode::None ? signature->result : background;
    return callValue(std::move(value), resolved, {}, result);
  }
  if (resolved.arguments.empty()) return value;
  Diagnostic& error = diagnostics_.error(resolved.arguments.front().syntax->location, "too-many-subscripts",
                                         "`{}` has too many subscripts", ast::spell(*resolved.syntax));
  error.hint(fmt::format("without this one, it is {} already", describe(value.type)));
  hintAtUndeclared(error, *resolved.head);
  return invalid();
}

}  // namespace elapse
