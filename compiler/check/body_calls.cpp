// Calls, returns, and routines as values.
#include <algorithm>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using namespace build;

// The version of `method` that an object of exactly the class `type` would run, private overrides included.
const Routine& versionFor(const Program& program, const Routine& method, const Class& type) {
  const Routine* first = method.overrides != nullptr ? method.overrides : &method;
  const Routine* nearest = &method;
  for (const auto& module : program.modules) {
    const auto named = module->names.find(foldCase(method.name));
    if (named == module->names.end()) continue;
    for (const Binding& binding : named->second) {
      const auto* other = binding.symbol->as<Routine>();
      if (other != nullptr && other->overrides == first && type.descendsFrom(*other->owner) &&
          other->owner->descendsFrom(*nearest->owner)) {
        nearest = other;
      }
    }
  }
  return *nearest;
}

void writeLibraryCall(Routine& wrapper, const LibraryEntry& entry) {
  addArgumentLocals(wrapper);
  Nodes arguments = entry.selector >= 0 ? list(integer(entry.selector)) : Nodes();
  for (const auto& local : wrapper.locals) arguments.push_back(variable(*local));
  Node made = runtimeOf(entry.get, wrapper.result, std::move(arguments));
  setBody(wrapper,
          wrapper.result.is(Mode::None) ? std::move(made) : node(Op::Return, kNoType, std::move(made)));
}

Type signatureType(Module& module, const Routine& routine, std::size_t bound) {
  auto& signature = module.make<Signature>("", routine.location);
  signature.given.assign(routine.given.begin() + static_cast<std::ptrdiff_t>(bound), routine.given.end());
  signature.yielding = routine.yielding;
  signature.result = routine.result;
  return {Mode::Subprogram, 0, nullptr, &signature};
}

}  // namespace

bool Body::takeGiven(Resolved& resolved, std::span<const Type> types, const std::string& title, Nodes& into) {
  if (resolved.arguments.size() != types.size()) {
    Diagnostic& error =
        diagnostics_.error(resolved.syntax->location, "argument-count", "`{}` takes {}, but is given {}",
                           title, counted(types.size(), "argument"), resolved.arguments.size());
    std::string modes;
    for (const Type type : types) modes += (modes.empty() ? "" : ", ") + describe(type);
    error.hint(modes.empty() ? "leave them out" : "it takes " + modes);
    resolved.arguments.clear();
    return false;
  }
  for (const Type type : types) {
    Argument& argument = resolved.arguments.front();
    into.push_back(type.mode == Mode::None ? take(argument) : take(argument, type));
    resolved.arguments.pop_front();
  }
  return true;
}

Node Body::callRoutine(const Routine& routine, Resolved& resolved, std::span<const ast::Expr> yielding) {
  const bool isDispatched = routine.takesObject && resolved.exactClass == nullptr;
  const Routine& callee = !routine.takesObject ? routine
                          : !isDispatched      ? versionFor(checker_.program, routine, *resolved.exactClass)
                          : routine.overrides != nullptr ? *routine.overrides
                                                         : routine;
  if (&callee != &routine && !isDispatched) checker_.dependOn(callee);
  Nodes arguments;
  if (callee.takesObject)
    arguments.push_back(convert(std::move(*resolved.object), callee.given.front(), resolved.objectSpelling));
  const std::span<const Type> types = std::span(callee.given).subspan(arguments.size());
  // A further pair of parentheses subscripts the result.
  std::deque<Argument> rest;
  const bool hasOpenResult = callee.result.isArray() || callee.result.is(Mode::Subprogram);
  while (hasOpenResult && resolved.arguments.size() > types.size()) {
    rest.push_front(std::move(resolved.arguments.back()));
    resolved.arguments.pop_back();
  }
  if (!takeGiven(resolved, types, callee.title, arguments)) return invalid();
  resolved.arguments = std::move(rest);
  if (yielding.size() != callee.yielding.size()) {
    diagnostics_
        .error(resolved.syntax->location, "yield-count", "`{}` yields {}, but this call takes {}",
               callee.title, counted(callee.yielding.size(), "value"), yielding.size())
        .hint("name one variable for each after `yielding`");
    hasLostStatements_ = true;
    return invalid();
  }
  Node made = nodeOf(isDispatched ? Op::Dispatch : Op::Call, callee.result, std::move(arguments), &callee);
  made.text = resolved.objectSpelling;
  made.location = resolved.syntax->location;
  return withYields(std::move(made), callee.yielding, yielding);
}

Node Body::withYields(Node call, std::span<const Type> types, std::span<const ast::Expr> targets) {
  if (targets.empty()) return call;
  Nodes steps(1);
  for (std::size_t index = 0; index < targets.size(); ++index) {
    if (index < types.size() && types[index].mode != Mode::None) {
      const Type type = types[index];
      call.operands.push_back(temporary(type));
      steps.push_back(assign(targets[index], call.operands.back(), type.isNumber() ? kNoType : type));
    } else {
      Place into = place(targets[index]);
      call.operands.push_back(temporary(into.read.type));
      steps.push_back(store(std::move(into), call.operands.back()));
    }
  }
  steps.front() = std::move(call);
  return blockOf(std::move(steps));
}

Node Body::callValue(Node routine, Resolved& resolved, std::span<const ast::Expr> yielding, Type result) {
  const Signature* signature = routine.type.signature;
  const bool isStated = signature != nullptr && (!signature->given.empty() || !signature->yielding.empty());
  const std::vector<Type> types = isStated ? signature->given : std::vector<Type>(resolved.arguments.size());
  Nodes operands = list(std::move(routine));
  const std::string spelling = ast::spell(*resolved.head);
  if (!takeGiven(resolved, types, spelling, operands)) return invalid();
  Node made = nodeOf(Op::CallValue, result, std::move(operands), nullptr, std::ssize(types));
  made.text = spelling;
  made.location = resolved.syntax->location;
  return withYields(std::move(made), isStated ? std::span(signature->yielding) : std::span<const Type>(),
                    yielding);
}

Node Body::check(const ast::Call& call, Location /*location*/) {
  Resolved resolved = resolve(call.routine, {.purpose = Purpose::Call, .given = call.given});
  if (resolved.hasFailed) {
    hasLostStatements_ = hasLostStatements_ || !call.yielding.empty();
    return block();
  }
  if (resolved.builtin == "date.r" && call.yielding.size() == 2 && resolved.arguments.empty()) {
    return block(assign(call.yielding[0], runtime(RuntimeFunction::el_wall_date, kTextType), kTextType),
                 assign(call.yielding[1], runtime(RuntimeFunction::el_wall_time, kTextType), kTextType));
  }
  if (const auto* routine = resolved.symbol != nullptr ? resolved.symbol->as<Routine>() : nullptr) {
    Node made = callRoutine(*routine, resolved, call.yielding);
    return block(made.op == Op::Block ? std::move(made) : applyRest(std::move(made), resolved));
  }
  const auto* stored = resolved.symbol != nullptr ? resolved.symbol->as<Variable>() : nullptr;
  Node callee = stored != nullptr           ? fetchVariable(*stored, resolved, Purpose::Value)
                : !resolved.builtin.empty() ? fetchBuiltin(resolved)
                                            : fetch(resolved, Purpose::Value);
  if (callee.type.is(Mode::Subprogram))
    return block(callValue(std::move(callee), resolved, call.yielding, kNoType));
  if (callee.type.isError() || (callee.op == Op::Runtime && call.yielding.empty()))
    return block(std::move(callee));
  if (const Class* notice = entityNamed(*resolved.head); notice != nullptr && notice->isNotice()) {
    diagnostics_.error(call.routine.location, "not-callable", "`{}` is scheduled, not called", notice->name)
        .hint(fmt::format("write `schedule a {} now`", notice->name));
    return block();
  }
  diagnostics_
      .error(call.routine.location, "not-callable", "`{}` is {}, not a routine", ast::spell(*resolved.head),
             describe(callee.type))
      .hint("only a routine, a method or a subprogram variable can be called");
  return block();
}

Node Body::check(const ast::Return& exit, Location location) {
  if (!mayJump(regions_, {}, location)) return block();
  const bool isFunction = routine_.result.mode != Mode::None;
  if (isFunction && exit.value) return node(Op::Return, kNoType, value(exit.value, routine_.result));
  if (isFunction) {
    diagnostics_
        .error(location, "return-needs-value", "`{}` must return {}", routine_.title,
               describe(routine_.result))
        .hint("write `return with` and the value");
  } else if (exit.value) {
    diagnostics_
        .error(exit.value.location, "return-with-value", "`{}` has no result to return", routine_.title)
        .hint("give it a mode in a `define`, or yield the value");
  }
  return node(Op::Return, kNoType);
}

// 'Name', or 'Name'(A, B) with its first arguments bound. The first argument of an object method is the
// object.
Node Body::routineValue(Resolved& resolved) {
  const ast::Path& path = *resolved.head->path;
  const Bindings found = names_.lookUp(path).only(SymbolKind::Routine).all();
  const Class* owner = path.owner ? names_.requireOwner(path) : routine_.owner;
  if (path.owner && owner == nullptr) return invalid();
  const Type first = resolved.arguments.empty() ? kNoType : typeOf(resolved.arguments.front());
  const Binding* member =
      first.is(Mode::Reference) && !path.owner ? names_.member(found, *first.referent, path.name) : nullptr;
  if (member == nullptr && owner != nullptr) member = names_.member(found, *owner, path.name);
  const Symbol* symbol = member != nullptr ? member->symbol
                         : path.owner      ? nullptr
                                           : names_.global(found, path.name);
  if (const LibraryEntry* entry =
          symbol == nullptr && !path.owner ? findLibraryEntry(foldCase(path.name.text)) : nullptr) {
    std::vector<Type> given;
    for (const char letter : entry->parameters) given.push_back(libraryType(letter));
    Routine& wrapper =
        checker_.makeHiddenRoutine(path.name.text, path.name.location, given, libraryType(entry->result));
    writeLibraryCall(wrapper, *entry);
    symbol = &wrapper;
  }
  if (symbol == nullptr) {
    names_.reportUnknown(path, "routine");
    return invalid();
  }
  const Routine* routine = symbol->as<Routine>();
  if (routine->overrides != nullptr) routine = routine->overrides;
  Nodes bound;
  const bool givesObject =
      first.is(Mode::Reference) && routine->takesObject && first.referent->descendsFrom(*routine->owner);
  if (routine->takesObject && !givesObject && !path.owner && self_ != nullptr) {
    bound.push_back(convert(variable(*self_), routine->given.front()));
  }
  const std::size_t count = std::min(resolved.arguments.size(), routine->given.size() - bound.size());
  if (!takeGiven(resolved, std::span(routine->given).subspan(bound.size(), count), routine->title, bound))
    return invalid();
  const Type type = signatureType(checker_.module, *routine, bound.size());
  return nodeOf(Op::Bind, type, std::move(bound), routine, routine->takesObject ? 1 : 0);
}

Routine& Body::outline(const std::string& title, Location location, Nodes& captured,
                       const std::function<Node(Body&)>& write, Type result) {
  Routine& routine = checker_.makeHiddenRoutine(title, location, {}, result);
  routine.isHidden = routine_.isHidden;
  routine.owner = routine_.owner;
  Body inner(checker_, routine, background_, this);
  inner.headingScope_ = headingScope_;
  inner.hasLostStatements_ = hasLostStatements_;
  if (self_ != nullptr) {
    inner.self_ =
        inner.captures_.emplace_back(self_, &inner.makeLocal({self_->name, location}, self_->type, false))
            .second;
  }
  inner.finish(write(inner));

  // The copies become its first arguments, before the ones that `write` declared.
  std::unordered_map<const Variable*, std::size_t> position;
  for (const auto& [original, copy] : inner.captures_) {
    position.emplace(copy, position.size());
    captured.push_back(variable(*original));
  }
  const std::size_t argumentCount = position.size() + routine.given.size();
  for (const auto& local : routine.locals) position.emplace(local.get(), position.size());
  std::ranges::sort(routine.locals, {}, [&position](const auto& local) { return position.at(local.get()); });
  routine.given.clear();
  for (const auto& local : routine.locals) {
    local->index = static_cast<std::uint32_t>(position.at(local.get()));
    if (local->index < argumentCount) routine.given.push_back(local->type);
  }
  return routine;
}

Node Body::check(const ast::Closure& closure, Location location) {
  Nodes captured;
  const Type result = checker_.preamble.typeOf(closure.result);
  const Routine& routine = outline(
      "a routine value of " + routine_.title, location, captured,
      [&](Body& inner) {
        for (const auto& parameter : closure.parameters) {
          const Type type = checker_.preamble.typeOf(parameter.mode);
          inner.routine_.given.push_back(type);
          inner.addLocal(parameter.name, inner.makeLocal(parameter.name, type, false));
        }
        Node body = inner.statements(closure.body);
        if (result.mode == Mode::None) return body;
        return block(std::move(body), fail("the function reached its end without `return with`"));
      },
      result);
  const Type type = signatureType(checker_.module, routine, captured.size());
  Place into = place(closure.target, type);
  const Type wanted = into.read.type;
  return store(std::move(into),
               coerce(nodeOf(Op::Bind, type, std::move(captured), &routine), wanted, closure.target));
}

}  // namespace elapse
