// The built-in names: those of the table in library.cpp, and the few whose modes depend on their arguments.
#include <limits>
#include <numbers>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"

namespace elapse {

using namespace build;
using enum RuntimeFunction;

const std::map<std::string, Body::Builtin, std::less<>>& Body::specialBuiltins() {
  static const auto kSpecial = [] {
    std::map<std::string, Builtin, std::less<>> table;
    const auto add = [&table](Builtin builtin, std::initializer_list<const char*> names) {
      for (const char* name : names) table.emplace(name, builtin);
    };
    add(&Body::builtinConstant,
        {"time.v", "true", "false", "zero", "pi.c", "exp.c", "radian.c", "inf.c", "rinf.c"});
    add(&Body::builtinRounding, {"int.f", "trunc.f", "real.f"});
    add(&Body::builtinNumeric, {"abs.f", "min.f", "max.f", "mod.f"});
    add(&Body::builtinConcat, {"concat.f"});
    add(&Body::builtinHash, {"hash.f"});
    add(&Body::builtinExtent, {"dim.f", "low.f", "high.f"});
    add(&Body::builtinObject, {"object.a", "rsa.a"});
    add(&Body::builtinWallDate, {"date.r"});
    add(&Body::builtinReflection, {"mode.f", "mode.key.f", "fresh.f", "parents.f", "attributes.f",
                                   "class.attributes.f", "sets.f", "memberships.f", "methods.f", "owners.f"});
    return table;
  }();
  return kSpecial;
}

bool Body::isBuiltin(const std::string& name) {
  return specialBuiltins().contains(name) || findLibraryEntry(name) != nullptr;
}

std::vector<std::string> Body::builtinNames() {
  std::vector<std::string> names = libraryNames();
  for (const auto& [name, builtin] : specialBuiltins()) names.push_back(name);
  return names;
}

Type Body::libraryType(char letter) const {
  switch (letter) {
    case 'i': return kIntegerType;
    case 'd': return kDoubleType;
    case 't': return kTextType;
    case 'a': return kAlphaType;
    case 'b': return kBooleanType;
    case 's': return kSubprogramType;
    case 'x': return kPointerType;
    case 'p': return referenceTo(*checker_.program.processClass);
    default: return kNoType;
  }
}

std::optional<Body::Nodes> Body::libraryArguments(const LibraryEntry& entry, Resolved& resolved) {
  Nodes arguments;
  if (entry.selector >= 0) arguments.push_back(integer(entry.selector));
  if (entry.parameters == "p" && resolved.arguments.empty())
    return list(runtime(el_current_process, libraryType('p')));
  if (entry.result == 's') return arguments;  // What follows is given to the routine.
  std::vector<Type> types;
  for (const char letter : entry.parameters) types.push_back(libraryType(letter));
  if (!takeGiven(resolved, types, resolved.builtin, arguments)) return std::nullopt;
  return arguments;
}

Node Body::fetchBuiltin(Resolved& resolved) {
  if (const auto special = specialBuiltins().find(resolved.builtin); special != specialBuiltins().end()) {
    Node found = (this->*special->second)(resolved);
    if (special->second != &Body::builtinConstant && special->second != &Body::builtinReflection)
      resolved.arguments.clear();
    return found;
  }
  const LibraryEntry& entry = *findLibraryEntry(resolved.builtin);
  std::optional<Nodes> arguments = libraryArguments(entry, resolved);
  return arguments ? runtimeOf(entry.get, libraryType(entry.result), std::move(*arguments)) : invalid();
}

Body::Place Body::builtinPlace(Resolved& resolved) {
  if (resolved.builtin == "time.v" && resolved.arguments.empty()) {
    return {node(Op::Clock, kDoubleType), [](Node time) { return perform(el_set_time, std::move(time)); }};
  }
  if (resolved.builtin == "substr.f" && resolved.arguments.size() == 3) {
    Place whole = place(*resolved.arguments[0].syntax);
    if (!whole.store) whole.read = pinPlace(std::move(whole.read), whole.setUp);
    const Node original = coerce(whole.read, kTextType, *resolved.arguments[0].syntax);
    if (original.type.isError()) return {};
    Place part{.setUp = std::exchange(whole.setUp, {})};
    const Node start = pin(take(resolved.arguments[1], kIntegerType), part.setUp);
    const Node length = pin(take(resolved.arguments[2], kIntegerType), part.setUp);
    part.read = runtime(el_substr, kTextType, original, start, length);
    part.store = [=](Node text) {
      return store(whole, runtime(el_replace_substr, kTextType, original, start, length, std::move(text)));
    };
    return part;
  }
  const LibraryEntry* entry = findLibraryEntry(resolved.builtin);
  if (entry == nullptr || !entry->set) return notAssignable(resolved, "built in, and can only be read");
  std::optional<Nodes> arguments = libraryArguments(*entry, resolved);
  if (!arguments) return {};
  return callPlace(
      std::move(*arguments),
      [&](Nodes given) { return runtimeOf(entry->get, libraryType(entry->result), std::move(given)); },
      [set = *entry->set](Nodes given) { return runtimeOf(set, kNoType, std::move(given)); });
}

bool Body::expectArguments(Resolved& resolved, std::size_t least, std::size_t most) {
  const std::size_t given = resolved.arguments.size();
  if (given >= least && given <= most) return true;
  diagnostics_.error(resolved.syntax->location, "argument-count", "`{}` takes {}{}, but is given {}",
                     resolved.builtin, least == most ? "" : "at least ", counted(least, "argument"), given);
  resolved.arguments.clear();
  return false;
}

Node Body::builtinConstant(Resolved& resolved) {
  constexpr double kHalfTurn = 180;
  const std::string& name = resolved.builtin;
  if (name == "time.v") return node(Op::Clock, kDoubleType);
  if (name == "true" || name == "false") return boolean(name == "true");
  if (name == "zero" || name == "inf.c") return integer(name == "zero" ? 0 : INT64_MAX);
  if (name == "rinf.c") return real(std::numeric_limits<double>::max());
  return real(name == "pi.c"    ? std::numbers::pi
              : name == "exp.c" ? std::numbers::e
                                : kHalfTurn / std::numbers::pi);
}

Node Body::builtinRounding(Resolved& resolved) {
  if (!expectArguments(resolved, 1, 1)) return invalid();
  Node operand = requireNumber(take(resolved.arguments[0]), *resolved.arguments[0].syntax);
  if (resolved.builtin == "trunc.f" && operand.type.isFractional()) {
    return runtime(el_trunc, kIntegerType, convert(std::move(operand), kDoubleType));
  }
  return convert(std::move(operand), resolved.builtin == "real.f" ? kDoubleType : kIntegerType);
}

// These stay integer on integers.
Node Body::builtinNumeric(Resolved& resolved) {
  constexpr std::size_t kMostOperands = 1000;
  const std::string& name = resolved.builtin;
  const std::size_t least = name == "mod.f" ? 2 : 1;
  if (!expectArguments(resolved, least, name == "min.f" || name == "max.f" ? kMostOperands : least))
    return invalid();
  Nodes operands;
  bool isWhole = true;
  for (Argument& argument : resolved.arguments) {
    operands.push_back(requireNumber(take(argument), *argument.syntax));
    isWhole = isWhole && !operands.back().type.isFractional();
  }
  const Type type = isWhole ? kIntegerType : kDoubleType;
  Node result = convert(std::move(operands.front()), type);
  if (name == "abs.f") return runtime(isWhole ? el_abs_integer : el_abs, type, std::move(result));
  const RuntimeFunction function = name == "mod.f"   ? (isWhole ? el_mod_integer : el_mod)
                                   : name == "min.f" ? (isWhole ? el_min_integer : el_min)
                                                     : (isWhole ? el_max_integer : el_max);
  for (Node& operand : std::span(operands).subspan(1))
    result = runtime(function, type, std::move(result), convert(std::move(operand), type));
  return result;
}

Node Body::builtinConcat(Resolved& resolved) {
  constexpr std::size_t kMostParts = 1000;
  if (!expectArguments(resolved, 1, kMostParts)) return invalid();
  std::optional<Node> joined;
  for (Argument& argument : resolved.arguments) {
    Node part = take(argument, kTextType);
    joined = joined ? runtime(el_concat, kTextType, std::move(*joined), std::move(part)) : std::move(part);
  }
  return std::move(joined).value_or(invalid());
}

Node Body::builtinHash(Resolved& resolved) {
  if (!expectArguments(resolved, 1, 1)) return invalid();
  Argument& argument = resolved.arguments[0];
  const Type type = typeOf(argument);
  if (type.is(Mode::Text)) return runtime(el_hash_text, kIntegerType, take(argument));
  if (type.isFractional()) return runtime(el_hash_double, kIntegerType, take(argument, kDoubleType));
  if (type.is(Mode::Boolean)) return choose(take(argument), integer(1), integer(0));
  return runtime(el_hash_integer, kIntegerType, take(argument, kIntegerType));
}

// `seed.v` and `parm.v` live in the runtime, and only look like arrays.
bool Body::namesBuiltinArray(const Resolved& resolved, std::string_view name) {
  return resolved.builtin == name &&
         (resolved.arguments.empty() || resolved.arguments[0].syntax->kind == ast::ExprKind::Star);
}

Node Body::builtinExtent(Resolved& resolved) {
  if (!expectArguments(resolved, 1, 1)) return invalid();
  const ast::Expr& operand = *resolved.arguments[0].syntax;
  const std::string& name = resolved.builtin;
  Nodes steps;
  Node array;
  if (namesSet(operand)) {
    Nodes arrays = arraysNamed(operand, 0, steps);
    array = arrays.empty() ? invalid() : std::move(arrays.front());
  } else {
    Resolved named = resolve(operand, {});
    if (namesBuiltinArray(named, "seed.v") || namesBuiltinArray(named, "parm.v")) {
      return name == "low.f"
                 ? integer(1)
                 : runtime(named.builtin == "seed.v" ? el_seed_count : el_argument_count, kIntegerType);
    }
    array = fetch(named, Purpose::Whole);
  }
  if (array.type.isError()) return invalid();
  if (!array.type.isArray()) return notAnArray(operand);
  if (name == "high.f") array = pin(std::move(array), steps);
  const auto extent = [&](Op op) {
    Node found = node(op, kIntegerType, array);
    found.text = ast::spell(operand);
    return found;
  };
  if (name != "high.f")
    return after(std::move(steps), extent(name == "dim.f" ? Op::ArrayCount : Op::ArrayLow));
  return after(std::move(steps), arithmetic(Op::Add, extent(Op::ArrayLow),
                                            arithmetic(Op::Subtract, extent(Op::ArrayCount), integer(1))));
}

Node Body::builtinObject(Resolved& resolved) {
  const Variable& object = *checker_.program.processObject;
  std::optional<Nodes> arguments = libraryArguments({"object.a", 'x', "p"}, resolved);
  if (!arguments) return invalid();
  Nodes steps;
  const Node process = pin(std::move(arguments->front()), steps);
  steps.push_back(
      block(runtime(el_notice_class, kIntegerType, process)));  // Fails unless the process is live.
  // `rsa.a` is where a process keeps its locals, and here that is the notice itself.
  if (resolved.builtin == "rsa.a") return after(std::move(steps), convert(process, kPointerType));
  return after(std::move(steps),
               choose(isA(process, *object.owner), attribute(object, process, "the process"), integer(0)));
}

Node Body::builtinWallDate(Resolved& resolved) {
  diagnostics_.error(resolved.syntax->location, "yield-count", "`date.r` takes nothing and yields 2 values")
      .hint("write `call date.r yielding Date, Time`");
  return invalid();
}

}  // namespace elapse
