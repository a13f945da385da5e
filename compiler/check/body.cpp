// A body's locals, and the helpers that all constructs use.
#include "compiler/check/body.h"

#include <algorithm>

#include "compiler/check/module_checker.h"
#include "compiler/source/spelling.h"

namespace elapse {

using namespace build;

PreambleScope::PreambleScope(ModuleChecker& checker) : body_(checker, routine_, {kNoType}) {
  routine_.module = &checker.module;
  routine_.owner = checker.preamble.currentClass();
}

Body::Body(ModuleChecker& checker, Routine& routine, Background background, Body* outer)
    : checker_(checker),
      names_(checker.names),
      diagnostics_(checker.diagnostics),
      routine_(routine),
      background_(background),
      outer_(outer) {}

void Body::check(const ast::Routine& syntax, const ast::Name& owner) {
  isLeftFunction_ = syntax.kind == ast::Routine::Kind::LeftFunction;
  hasLostStatements_ = syntax.hasSyntaxErrors;
  headingScope_ = syntax.name.name.scope != nullptr ? syntax.name.name.scope : syntax.end.via;
  addArgumentLocals(routine_);
  nameObject(owner);
  nameArguments(syntax.given, routine_.takesObject ? 1 : 0);
  nameArguments(syntax.yielding, routine_.given.size());
  Node body = statements(syntax.body);
  if (routine_.result.mode != Mode::None) {
    Node end = fail(fmt::format("`{}` reached its end without `return with`", routine_.title));
    end.location = syntax.end;
    body = block(std::move(body), std::move(end));
  }
  finish(std::move(body));
}

void Body::write(const std::function<Node(Body&)>& writer) {
  addArgumentLocals(routine_);
  nameObject({});
  finish(writer(*this));
}

void Body::finish(Node body) {
  prologue_.push_back(std::move(body));
  prologue_.push_back(finishJumps());
  setBody(routine_, blockOf(std::move(prologue_)));
  if (!hasLostStatements_ && !names_.isIncomplete) reportUnassigned();
}

void Body::nameObject(const ast::Name& spelled) {
  if (!routine_.takesObject) return;
  Variable& self = *routine_.locals.front();
  self.name = routine_.owner->name;
  self_ = &self;
  Local& local = addLocal({self.name, routine_.location}, self);
  local.isAssigned = true;
  if (spelled) localsByKey_[keyOf(spelled)] = &local;
}

void Body::nameArguments(const std::vector<ast::Name>& names, std::size_t first) {
  for (const ast::Name& name : names) {
    Variable& argument = *routine_.locals[first++];
    argument.name = name.text;
    argument.location = name.location;
    if (const Local* earlier = findLocal(name)) names_.reportClash(name, *earlier->symbol);
    addLocal(name, argument).awaitsDefine = true;
  }
}

Body::Local* Body::findLocal(const ast::Name& name) {
  if (Local* local = findLocal(keyOf(name))) {
    names_.note(name, local->symbol);
    return local;
  }
  // A method that an expansion wrote may spell the name of its own object.
  const bool maySpellSelf = name.scope != nullptr && headingScope_ != nullptr && self_ != nullptr &&
                            name.location.via != nullptr && foldCase(name.text) == foldCase(self_->name);
  return maySpellSelf ? findLocal(foldCase(name.text)) : nullptr;
}

Body::Local* Body::findLocal(const std::string& key) {
  if (const auto found = localsByKey_.find(key); found != localsByKey_.end()) return found->second;
  Local* outer = outer_ != nullptr ? outer_->findLocal(key) : nullptr;
  const Variable* original = outer != nullptr ? outer->symbol->as<Variable>() : nullptr;
  if (original == nullptr || original->storage != Storage::Local) return outer;
  outer->isRead = true;
  const auto captured = std::ranges::find(captures_, original, [](const auto& pair) { return pair.first; });
  const Variable* copy = captured != captures_.end() ? captured->second : nullptr;
  if (copy == nullptr)
    copy = captures_.emplace_back(original, &makeLocal(outer->name, original->type, false)).second;
  return localsByKey_[key] = &locals_.emplace_back(Local{.symbol = copy, .name = outer->name});
}

Body::Local& Body::addLocal(const ast::Name& name, const Symbol& symbol) {
  names_.note(name, &symbol);
  return *(localsByKey_[keyOf(name)] = &locals_.emplace_back(Local{.symbol = &symbol, .name = name}));
}

Variable& Body::makeLocal(const ast::Name& name, Type type, bool isSaved) {
  Variable& local = isSaved ? checker_.module.make<Variable>(name.text, name.location)
                            : build::addLocal(routine_, name.text, type);
  local.type = type;
  local.location = name.location;
  return local;
}

std::vector<std::string> Body::candidateNames() const {
  std::vector<std::string> candidates = outer_ != nullptr ? outer_->candidateNames() : builtinNames();
  for (const Local& local : locals_) {
    if (!local.isImplicit || local.isAssigned) candidates.push_back(local.name.text);
  }
  return candidates;
}

void Body::reportUnassigned() {
  for (const Local& local : locals_) {
    if (!local.isImplicit || (local.isRead && local.isInitialised)) continue;
    // A local that is only assigned, or only read, was more likely meant to be that global.
    const Module* keeper = names_.keeperOf(local.name);
    if (keeper != nullptr && !keeper->isStandardLibrary &&
        std::ranges::count(keeper->names.at(foldCase(local.name.text)), nullptr, &Binding::memberOf) > 0) {
      names_.reportUnknown({local.name}, "name");
      continue;
    }
    const std::string meaning = meaningOfUndeclared(local.name);
    if (local.isAssigned) {
      if (local.isRead || local.name.scope != nullptr) continue;
      // Among short names a near one is mostly chance.
      const std::string near = local.name.text.size() > 4 ? names_.nearest(local.name, {}) : "";
      if (meaning.empty() && near.empty()) continue;
      diagnostics_
          .warning(local.name.location, "never-read",
                   "`{}` is not declared and never read, so this only sets a new local", local.name.text)
          .hint(meaning.empty() ? fmt::format("did you mean `{}`?", near) : meaning);
      continue;
    }
    const std::string near = names_.nearest(local.name, candidateNames());
    diagnostics_
        .warning(local.name.location, "never-assigned",
                 "`{}` is not declared and never assigned, so it is always zero", local.name.text)
        .hint(!meaning.empty() ? meaning
              : near.empty()   ? "define it, or check its spelling"
                               : fmt::format("did you mean `{}`?", near));
  }
}

// Advice for an undeclared name that seems meant as a member of a class, or "".
std::string Body::meaningOfUndeclared(const ast::Name& name) const {
  const auto classWith = [&](std::string_view member) -> const Class* {
    for (const Binding& found : names_.lookUp({{std::string(member), name.location, name.scope}}).all()) {
      if (found.memberOf != nullptr) return found.memberOf;
    }
    return nullptr;
  };
  if (const Class* owner = classWith(name.text))
    return fmt::format("for the member of {0}, write `{0}'{1}` or give it an object", owner->name, name.text);
  const std::size_t point = name.text.rfind('.');
  if (point == std::string::npos || classWith(name.text.substr(point + 1)) == nullptr) return "";
  const ast::Name object{name.text.substr(0, point), name.location, name.scope};
  if (!hasLocal(object) && names_.lookUp({object}).empty()) return "";
  return fmt::format("an attribute is written `{}({})`", name.text.substr(point + 1), object.text);
}

Node Body::statements(const ast::Block& block) {
  Nodes steps;
  steps.reserve(block.size());
  for (const ast::Stmt& stmt : block) steps.push_back(statement(stmt));
  return blockOf(std::move(steps));
}

Node Body::statement(const ast::Stmt& stmt) {
  Node checked = std::visit([&](const auto& node) { return check(node, stmt.location); }, stmt.node);
  if (checked.location.file == nullptr) checked.location = stmt.location;
  checked.isStatement = !stmt.isExpanded;
  return checked;
}

Node Body::temporary(Type type) { return variable(build::addLocal(routine_, "", type)); }

Node Body::pin(Node value, Nodes& steps) {
  const bool isConstant = value.op == Op::Integer || value.op == Op::Real || value.op == Op::Text;
  if (isConstant || value.type.isError()) return value;
  Node pinned = temporary(value.type);
  steps.push_back(build::assign(pinned, std::move(value)));
  return pinned;
}

Node Body::pinPlace(Node place, Nodes& steps) {
  if (place.op == Op::Element) {
    Node& array = place.operands[0];
    array = array.op == Op::Element || array.op == Op::Variable ? pinPlace(std::move(array), steps)
                                                                : pin(std::move(array), steps);
  }
  if (!place.operands.empty()) place.operands.back() = pin(std::move(place.operands.back()), steps);
  return place;
}

Node Body::countedLoop(Node first, Node last, const std::function<Node(const Node&)>& pass) {
  const Node index = temporary(kIntegerType);
  const Node limit = temporary(kIntegerType);
  const std::int64_t top = newLabel();
  const std::int64_t end = newLabel();
  return block(build::assign(index, std::move(first)), build::assign(limit, std::move(last)), label(top),
               ifThen(compare(Op::Greater, index, limit), goTo(end)), pass(index), increase(index, 1),
               poll(true), goTo(top), label(end));
}

Node Body::forEachElement(const Node& array, const std::string& spelling,
                          const std::function<Node(Node)>& visit) {
  if (!array.type.isArray()) return visit(array);
  const auto extent = [&](Op op) {
    Node found = node(op, kIntegerType, array);
    found.text = spelling;
    return found;
  };
  Node last =
      arithmetic(Op::Add, extent(Op::ArrayLow), arithmetic(Op::Subtract, extent(Op::ArrayCount), integer(1)));
  return countedLoop(extent(Op::ArrayLow), std::move(last), [&](const Node& index) {
    return forEachElement(element(array, index, spelling), spelling, visit);
  });
}

Node Body::check(const ast::DefineVariables& define, Location location) {
  if (define.isParameter || define.monitoredOnLeft || define.monitoredOnRight) {
    diagnostics_
        .error(location, "define-needs-preamble", "a local cannot be {}",
               define.isParameter ? "a parameter" : "monitored")
        .hint("move this `define` to the preamble");
  }
  Type type = checker_.preamble.typeOf(define, background_);
  if (type.mode == Mode::None) {
    diagnostics_
        .error(location, "local-undefined",
               "this `define` states no mode, and the background mode is undefined")
        .hint("add one, as in `as a double variable`");
    type = kErrorType;
  }
  const bool isSaved = define.lifetime == ast::Lifetime::Saved ||
                       (define.lifetime == ast::Lifetime::Unstated && background_.isSaved);
  for (const ast::Name& name : define.names) {
    const auto earlier = localsByKey_.find(keyOf(name));
    Local* local = earlier != localsByKey_.end() ? earlier->second : nullptr;
    if (local == nullptr) {
      addLocal(name, makeLocal(name, type, isSaved));
    } else if (std::exchange(local->awaitsDefine, false)) {
      names_.note(name, local->symbol);
      const Type declared = local->symbol->as<Variable>()->type;
      const Type stated =
          define.mode.word == ast::ModeWord::Unstated && !define.isSubprogram ? declared : type;
      defineArgument(*local, define.mode.rank < 0 ? stated.withRank(declared.rank) : stated, name);
    } else if (std::exchange(local->isImplicit, false)) {
      diagnostics_.error(name.location, "defined-after-use", "`{}` is defined after its first use", name.text)
          .hint("move the `define` up")
          .note(local->name.location, "it was first used here");
      addLocal(name, makeLocal(name, type, isSaved));
    } else {
      names_.reportClash(name, *local->symbol);
    }
  }
  return block();
}

// An event's attribute, or a `define` in the preamble, may have another mode than the routine gives its copy.
void Body::defineArgument(Local& local, Type type, const ast::Name& name) {
  Variable& argument = *routine_.locals[local.symbol->index];
  if (type == argument.type) return;
  if (type.mode == Mode::Subprogram && argument.type.mode == Mode::Subprogram &&
      type.rank == argument.type.rank) {
    argument.type = type;
    return;
  }
  if (argument.index >= routine_.given.size() || !isConvertible(argument.type, type)) {
    diagnostics_
        .error(name.location, "argument-redefined", "`{}` is declared as {}, not {}", name.text,
               describe(argument.type), describe(type))
        .hint("make the two agree, or drop this `define`");
    return;
  }
  Variable& converted = makeLocal(name, type, false);
  prologue_.push_back(build::assign(variable(converted), convert(variable(argument), type, name.text)));
  prologue_.back().location = name.location;
  local.symbol = &converted;
}

Node Body::check(const ast::DefineConstants& define, Location /*location*/) {
  checker_.preamble.defineConstants(
      define, [this](const ast::Expr& expr) { return value(expr); },
      [this](const ast::Name& name, const Constant& constant) {
        if (const auto earlier = localsByKey_.find(keyOf(name)); earlier != localsByKey_.end()) {
          names_.reportClash(name, *earlier->second->symbol);
        }
        addLocal(name, constant);
      });
  return block();
}

Node Body::check(const ast::Normally& normally, Location /*location*/) {
  checker_.preamble.apply(normally, background_);
  return block();
}

}  // namespace elapse
