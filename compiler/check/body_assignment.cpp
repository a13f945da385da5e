// Places, and the statements that only assign to them.
#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"

namespace elapse {

using namespace build;

Body::Place Body::place(const ast::Expr& expr, Type implicit) {
  Resolved resolved = resolve(expr, {.purpose = Purpose::Assign, .implicit = implicit});
  return place(resolved);
}

Body::Place Body::place(Resolved& resolved) {
  if (resolved.hasFailed) return {};
  if (!resolved.builtin.empty()) return builtinPlace(resolved);
  if (resolved.symbol == nullptr) return notAssignable(resolved, "not a variable");
  if (const auto* stored = resolved.symbol->as<Variable>()) return variablePlace(*stored, resolved);
  if (processMethodOf(resolved) != nullptr) return {existingNotice(resolved)};
  const auto* function = resolved.symbol->as<Routine>();
  if (function == nullptr)
    return notAssignable(resolved,
                         resolved.symbol->kind == SymbolKind::Result ? "a statistic" : "a constant");
  if (function->left == nullptr) return notAssignable(resolved, "a routine with no `left function`");
  checker_.dependOn(*function);
  Nodes arguments;
  if (!takeGiven(resolved, function->given, function->title, arguments)) return {};
  return callPlace(
      std::move(arguments), [function](Nodes given) { return call(*function, std::move(given)); },
      [function](Nodes given) { return call(*function->left, std::move(given)); });
}

Body::Place Body::variablePlace(const Variable& stored, Resolved& resolved) {
  if (&stored == self_ && resolved.arguments.empty())
    return notAssignable(resolved, "the method's own object");
  Node storage = storageOf(stored, resolved, true);
  if (!resolved.arguments.empty()) {
    if (!storage.type.is(Mode::Subprogram)) return {applyRest(std::move(storage), resolved)};
    return notAssignable(resolved, "a call");
  }
  if (storage.type.isError()) return {};
  if (stored.isKeptBySet) return notAssignable(resolved, "kept by its set: use `file` and `remove`");
  if (stored.isComputed && stored.writer == nullptr)
    return notAssignable(resolved, "computed each time it is read");
  if (storage.type.isArray() || (stored.reader == nullptr && stored.writer == nullptr))
    return {std::move(storage)};
  Place monitored;
  storage = pinPlace(std::move(storage), monitored.setUp);
  monitored.read = stored.reader != nullptr ? call(*stored.reader, indexesOf(storage)) : storage;
  monitored.store = [&stored, storage](Node value) {
    if (stored.writer == nullptr) return build::assign(storage, std::move(value));
    Nodes arguments = indexesOf(storage);
    arguments.push_back(std::move(value));
    return call(*stored.writer, std::move(arguments));
  };
  return monitored;
}

Body::Place Body::callPlace(Nodes arguments, const std::function<Node(Nodes)>& read,
                            std::function<Node(Nodes)> write) {
  Place made;
  for (Node& argument : arguments) argument = pin(std::move(argument), made.setUp);
  made.read = read(arguments);
  made.store = [arguments, write = std::move(write)](Node value) {
    Nodes all = arguments;
    all.push_back(std::move(value));
    return write(std::move(all));
  };
  return made;
}

Body::Place Body::notAssignable(const Resolved& resolved, std::string_view what) {
  diagnostics_
      .error(resolved.syntax->location, "not-assignable", "cannot assign to `{}`",
             ast::spell(*resolved.syntax))
      .hint(fmt::format("it is {}", what));
  return {};
}

Node Body::store(Place place, Node value) {
  if (place.read.type.isError() || value.type.isError()) return block();
  value = convert(std::move(value), place.read.type);
  if (!place.store) return build::assign(std::move(place.read), std::move(value));
  place.setUp.push_back(place.store(std::move(value)));
  return blockOf(std::move(place.setUp));
}

Node Body::assign(const ast::Expr& target, Node value, Type implicit) {
  Place into = place(target, implicit);
  const Type type = into.read.type;
  const bool isUnrelated = type.is(Mode::Reference) && value.type.is(Mode::Reference) &&
                           !value.type.referent->descendsFrom(*type.referent) &&
                           !type.referent->descendsFrom(*value.type.referent);
  if (isConvertible(value.type, type) && !isUnrelated) {
    return store(std::move(into), convert(std::move(value), type, "the value for " + ast::spell(target)));
  }
  Diagnostic& error =
      diagnostics_.error(target.location, "wrong-target", "`{}` is {}, so it cannot receive {}",
                         ast::spell(target), describe(type), describe(value.type));
  error.hint("check the mode in its `define`");
  hintAtUndeclared(error, target);
  return block();
}

Node Body::check(const ast::Assign& assignment, Location /*location*/) {
  using How = ast::Assign::How;
  const ast::Expr& target = assignment.target;
  const bool isBareName =
      target.kind == ast::ExprKind::Path && !target.path->owner && !target.path->subsystem;
  if (assignment.how == How::Let || assignment.how == How::Store) {
    if (!isBareName || findLocal(target.path->name) != nullptr ||
        isBuiltin(foldCase(target.path->name.text)) || !names_.lookUp(*target.path).empty()) {
      Place into = place(target);
      const Type type = into.read.type;
      const std::size_t errorsBefore = diagnostics_.errorCount();
      Node assigned = value(assignment.value, type);
      if (diagnostics_.errorCount() > errorsBefore && diagnostics_.last().id == "wrong-mode")
        hintAtUndeclared(diagnostics_.last(), target);
      return store(std::move(into), std::move(assigned));
    }
    // A new local. A real cannot hold a reference, so that makes it one itself.
    Node assigned = value(assignment.value);
    if (assigned.op == Op::Text && background_.type.isWhole())
      assigned = coerce(std::move(assigned), background_.type, assignment.value);
    const Type implicit =
        assigned.type.is(Mode::Reference) && background_.type.isFractional() ? kIntegerType : kNoType;
    return assign(target, std::move(assigned), implicit);
  }

  const Local* known = isBareName ? findLocal(target.path->name) : nullptr;
  const bool wasInitialised = known != nullptr && known->isInitialised;
  Place into = place(target);
  if (Local* local = isBareName ? findLocal(target.path->name) : nullptr)
    local->isInitialised = wasInitialised;
  const Type type = into.read.type;
  Node current = into.store ? into.read : node(Op::Previous, type);
  if (type.is(Mode::Text) && assignment.how == How::Add) {
    return store(std::move(into), runtime(RuntimeFunction::el_concat, kTextType, std::move(current),
                                          value(assignment.value, kTextType)));
  }
  current = requireNumber(std::move(current), target);
  // The amount first, since it may wait or change the variable itself.
  Nodes steps;
  Node amount = pin(number(assignment.value), steps);
  if (current.type.isError() || amount.type.isError()) return block();
  Node sum =
      arithmetic(assignment.how == How::Add ? Op::Add : Op::Subtract, std::move(current), std::move(amount));
  steps.push_back(store(std::move(into), coerce(std::move(sum), type, target)));
  return blockOf(std::move(steps));
}

Node Body::check(const ast::Erase& erase, Location /*location*/) {
  Nodes steps;
  for (const ast::Expr& target : erase.targets) steps.push_back(assign(target, text("")));
  return blockOf(std::move(steps));
}

Node Body::check(const ast::Monitor& monitor, Location location) {
  using Kind = ast::Monitor::Kind;
  if (monitor.kind == Kind::EnterWith && isLeftFunction_) {
    const Variable& incoming = *routine_.locals[routine_.given.size() - 1];
    return assign(monitor.operand, variable(incoming), incoming.type);
  }
  for (const Binding& binding :
       names_.lookUp({{routine_.name, location, headingScope_}}).only(SymbolKind::Variable).all()) {
    const Variable& watched = *binding.symbol->as<Variable>();
    if (monitor.kind == Kind::EnterWith || (watched.reader != &routine_ && watched.writer != &routine_))
      continue;
    auto argument = routine_.locals.begin();
    Node storage = watched.storage == Storage::Attribute
                       ? attribute(watched, variable(**argument++), watched.owner->name)
                       : variable(watched);
    while (storage.type.isArray())
      storage = element(std::move(storage), variable(**argument++), watched.name);
    const Type type = storage.type;
    if (monitor.kind == Kind::MoveTo) return assign(monitor.operand, std::move(storage), type);
    return store({std::move(storage)}, value(monitor.operand, type));
  }
  diagnostics_
      .error(location, "outside-monitor", "`{}` belongs in {}",
             monitor.kind == Kind::EnterWith ? "enter with" : "move",
             monitor.kind == Kind::EnterWith ? "a `left function`" : "the function of a monitored variable")
      .hint("elsewhere, use an ordinary assignment");
  hasLostStatements_ = true;
  return block();
}

Node Body::check(const ast::Reset& reset, Location location) {
  if (reset.subjects.empty()) {
    diagnostics_.error(location, "reset-needs-subject", "this `reset` doesn't say whose totals")
        .hint("add `of` and the variables");
  }
  Nodes steps;
  for (const ast::Expr& subject : reset.subjects) {
    Resolved resolved = resolve(subject, {});
    if (resolved.hasFailed) continue;
    const auto* stored = resolved.symbol != nullptr ? resolved.symbol->as<Variable>() : nullptr;
    std::set<std::string> groups;
    for (const auto& module : checker_.program.modules) {
      for (const auto& symbol : module->symbols) {
        const auto* collector = symbol->as<Collector>();
        if (collector != nullptr && collector->subject == stored) groups.insert(collector->qualifier);
      }
    }
    if (groups.empty()) {
      if (names_.isIncomplete) continue;
      diagnostics_
          .error(subject.location, "nothing-to-reset", "no statistics are kept of `{}`", ast::spell(subject))
          .hint("name the variable that follows `of` in a `tally` or an `accumulate`");
      hintAtUndeclared(diagnostics_.last(), subject);
      continue;
    }
    const Node storage = pinPlace(applyRest(storageOf(*stored, resolved, true), resolved), steps);
    const auto restart = [&](const std::string& qualifier) {
      steps.push_back(forEachElement(storage, stored->name, [&](Node cell) {
        Node action = node(Op::Reset, kNoType, std::move(cell));
        action.text = qualifier;
        return action;
      }));
    };
    if (reset.qualifiers.empty()) restart("");
    for (const ast::Name& qualifier : reset.qualifiers) {
      restart(foldCase(qualifier.text));
      if (groups.contains(foldCase(qualifier.text))) continue;
      diagnostics_
          .error(qualifier.location, "unknown-qualifier", "`{}` has no `{}` statistics", stored->name,
                 qualifier.text)
          .hint(fmt::format("a qualifier is declared as in `tally M as the {} mean of {}`", qualifier.text,
                            stored->name));
    }
  }
  return blockOf(std::move(steps));
}

}  // namespace elapse
