#include "compiler/check/routines.h"

#include <algorithm>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"
#include "compiler/check/survey.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

using RoutineKind = ast::Routine::Kind;

// The background at the top of a body, after its own opening `normally`.
Background openingBackground(ModuleChecker& checker, const ast::Block& body) {
  Background background = checker.preamble.background();
  for (const ast::Stmt& statement : body) {
    if (const auto* normally = std::get_if<ast::Normally>(&statement.node)) {
      checker.preamble.apply(*normally, background);
    } else if (!std::holds_alternative<ast::DefineVariables>(statement.node)) {
      break;
    }
  }
  return background;
}

void fillUnstated(std::vector<Type>& types, Type with) {
  for (Type& type : types) {
    if (type.mode == Mode::None) type = with.withRank(type.rank);
  }
}

}  // namespace

Routines::Routines(ModuleChecker& checker) : checker_(checker), diagnostics_(checker.diagnostics) {}

void Routines::open() {
  isOpen_ = true;
  for (Deferred& deferred : std::exchange(deferred_, {})) readTokens(std::move(deferred));
}

void Routines::read(Parser& parser) {
  const ScopedValue owner(methodsClass_, methodsClass_);
  const ScopedValue ownerName(methodsName_, methodsName_);
  while (true) {
    const std::size_t reported = diagnostics_.all().size();
    std::optional<ast::Unit> unit = parser.nextUnit();
    checker_.names.noteLosses(reported);
    if (!unit) return;
    std::visit([&](auto& node) { add(node, unit->location); }, unit->node);
  }
}

void Routines::readExpansion(Tokens tokens) {
  readTokens({std::move(tokens), checker_.names.exposure(), false});
}

// Always deferred: the names that the text uses exist only once the preamble is settled.
void Routines::readBuiltin(Tokens tokens) { deferred_.push_back({std::move(tokens), {}, true}); }

void Routines::readTokens(Deferred deferred) {
  if (!isOpen_ || checker_.preamble.isReading()) return deferred_.push_back(std::move(deferred));
  deferred.exposure.isPublic = false;
  const Names::Exposing exposure(checker_.names, deferred.exposure);
  const ScopedValue builtin(isBuiltin_, deferred.isBuiltin);
  Parser parser(std::move(deferred.tokens), Parser::Origin::Expansion,
                isBuiltin_ ? plainDialect_ : checker_.dialect, diagnostics_);
  read(parser);
}

void Routines::writeLater(Routine& routine, Writer write) {
  pending_[&routine] = {.routine = &routine, .write = std::move(write), .background = {kNoType}};
  queue_.push_back(&routine);
}

void Routines::add(const ast::MethodsFor& heading, Location /*location*/) {
  methodsClass_ = checker_.names.requireClass(heading.owner);
  methodsName_ = heading.owner.name;
}

void Routines::add(ast::Definition& definition, Location /*location*/) {
  checker_.definitions.add(std::move(definition));
}

void Routines::add(const Use& use, Location /*location*/) {
  checker_.definitions.expandDeclaration(use, [this](Parser& parser) { read(parser); });
}

void Routines::add(ast::Routine& syntax, Location location) {
  Routine* routine = routineFor(syntax, location);
  if (Observer* observer = checker_.names.observer) observer->noteRoutine(syntax, location, routine);
  if (routine == nullptr) return;
  const Location heading = syntax.name ? syntax.name.name.location : location;
  if (const auto [earlier, isNew] = headings_.emplace(routine, heading); !isNew || routine->isForeign) {
    diagnostics_.error(heading, "written-twice", "`{}` already has a body", routine->title)
        .hint("remove one of the two, or give it another name")
        .note(isNew ? routine->location : earlier->second, "the other is here");
    return;
  }
  // What the standard library writes is hidden from call chains, like its own routines.
  const Module* author = syntax.end.via != nullptr ? checker_.program.find(syntax.end.via->home) : nullptr;
  if (author != nullptr && author->isStandardLibrary) {
    routine->isHidden = true;
    routine->location = syntax.end;
  }
  expandArgumentDefines(syntax);
  if (routine->overrides == nullptr) takeSignature(*routine, syntax);
  const ast::Name owner = syntax.name.owner ? syntax.name.owner : methodsName_;
  pending_[routine] = {
      routine, std::make_shared<ast::Routine>(std::move(syntax)), {}, checker_.preamble.background(), owner};
  queue_.push_back(routine);
  if (checker_.transcript != nullptr && !isBuiltin_) {
    const Pending& added = pending_[routine];
    checker_.transcript->modules[&checker_.module].routines.push_back(
        {added.syntax, routine, added.background});
  }
}

Routine& Routines::makeRoutine(const std::string& name, Location location) {
  auto& routine = checker_.module.make<Routine>(name, location);
  routine.title = name;
  routine.isHidden = isBuiltin_;
  return routine;
}

Routine* Routines::routineFor(const ast::Routine& syntax, Location location) {
  switch (syntax.kind) {
    case RoutineKind::Main:
    case RoutineKind::Initialize: return startRoutine(syntax, location);
    case RoutineKind::Event:
    case RoutineKind::Process: return noticeRoutineFor(syntax);
    case RoutineKind::Method:
    case RoutineKind::ProcessMethod: return methodFor(syntax);
    case RoutineKind::LeftFunction: return leftFunctionFor(syntax);
    case RoutineKind::Routine:
    case RoutineKind::Function:
    case RoutineKind::RightFunction: break;
  }
  if (Routine* reader = accessorFor(syntax, false)) return reader;
  return syntax.name.owner ? methodFor(syntax) : plainRoutineFor(syntax);
}

Routine* Routines::startRoutine(const ast::Routine& syntax, Location location) {
  Module& module = checker_.module;
  if (syntax.kind == RoutineKind::Main && module.main != nullptr) return checker_.edit(module.main);
  Routine& routine = makeRoutine(syntax.kind == RoutineKind::Main ? "main" : "initialize", location);
  routine.knowsGiven = routine.knowsYielding = true;
  if (syntax.kind == RoutineKind::Main) {
    module.main = &routine;
  } else {
    module.initializers.push_back(&routine);
  }
  return &routine;
}

Routine* Routines::methodFor(const ast::Routine& syntax) {
  Names& names = checker_.names;
  const ast::Name& name = syntax.name.name;
  if (!syntax.name.owner && !methodsName_) {
    diagnostics_
        .error(name.location, "method-without-class", "which class does the method `{}` belong to?",
               name.text)
        .hint(fmt::format("write `Class'{}`, or put `methods for the Class class` before it", name.text));
    return nullptr;
  }
  const Class* owner = syntax.name.owner ? names.requireOwner(syntax.name) : methodsClass_;
  if (owner == nullptr) return nullptr;
  const Bindings candidates = names.lookUp({name}).only(SymbolKind::Routine).seenBy(owner);
  const Binding* found = names.member(candidates, *owner, name);
  if (found != nullptr && found->memberOf == owner && found->symbol->module == &checker_.module) {
    return checker_.edit(found->symbol->as<Routine>());
  }
  if (names.mayBeLost(name)) return nullptr;
  const std::string near = names.nearest(name, {});
  diagnostics_
      .error(name.location, "method-not-declared", "{} declares no method `{}` in this module", owner->name,
             name.text)
      .hint(found != nullptr
                ? fmt::format("to replace an inherited one, add `overrides the {}` to a class of yours",
                              name.text)
            : !near.empty()
                ? fmt::format("did you mean `{}`?", near)
                : fmt::format("add `every {} has a {} method` to the class", owner->name, name.text));
  return nullptr;
}

Routine* Routines::plainRoutineFor(const ast::Routine& syntax) {
  const ast::Name& name = syntax.name.name;
  for (const Binding& binding : checker_.names.lookUp({name}).only(SymbolKind::Routine).all()) {
    Routine* declared = checker_.edit(binding.symbol->as<Routine>());
    if (declared == nullptr || binding.memberOf != nullptr) continue;
    // A routine that an expansion spells out is its own, unless that expansion declared it.
    if (name.scope == nullptr || !checker_.names.own(name).empty()) return declared;
  }
  Routine& routine = makeRoutine(name.text, name.location);
  if (!checker_.names.declare(name, routine)) return nullptr;
  if (foldCase(name.text) == "snap.r") {
    routine.knowsGiven = routine.knowsYielding = true;
    checker_.module.snap = &routine;
  }
  return &routine;
}

Routine* Routines::accessorFor(const ast::Routine& syntax, bool isLeft) {
  const Class* owner = syntax.name.owner ? checker_.names.findClass({syntax.name.owner}) : nullptr;
  for (const Binding& binding : checker_.names.lookUp({syntax.name.name}).only(SymbolKind::Variable).all()) {
    const Variable& variable = *binding.symbol->as<Variable>();
    Routine* accessor = checker_.edit(isLeft ? variable.writer : variable.reader);
    if (accessor == nullptr || accessor->isHidden || (owner != nullptr && binding.memberOf != owner))
      continue;
    accessors_.insert(accessor);
    return accessor;
  }
  return nullptr;
}

Routine* Routines::leftFunctionFor(const ast::Routine& syntax) {
  if (Routine* writer = accessorFor(syntax, true)) return writer;
  Routine& left = makeRoutine(syntax.name.name.text, syntax.name.name.location);
  left.knowsGiven = left.knowsYielding = true;
  accessors_.insert(&left);
  leftFunctions_.emplace_back(&left, syntax.name.name);
  return &left;
}

Routine* Routines::noticeRoutineFor(const ast::Routine& syntax) {
  const ast::Name& name = syntax.name.name;
  Class* notice = checker_.edit(checker_.names.findClass(syntax.name));
  if (notice == nullptr || !notice->isNotice()) {
    if (checker_.names.mayBeLost(name)) return nullptr;
    diagnostics_
        .error(name.location, "notice-not-declared", "the preamble declares no event or process `{}`",
               name.text)
        .hint(fmt::format("add `{} include {}`",
                          syntax.kind == RoutineKind::Event ? "event notices" : "processes", name.text));
    return nullptr;
  }
  if (notice->routine != nullptr) return checker_.edit(notice->routine);
  Routine& routine = makeRoutine(notice->name, name.location);
  routine.knowsGiven = routine.knowsYielding = true;
  notice->routine = &routine;
  notice->savesNotice = syntax.savesNotice;
  for (const Variable* attribute : notice->attributes) {
    if (routine.given.size() == syntax.given.size()) break;
    notice->arguments.push_back(attribute);
    routine.given.push_back(attribute->type);
  }
  return &routine;
}

// A library's own form of `define` may give an argument its mode, which callers need before the body is
// checked.
void Routines::expandArgumentDefines(ast::Routine& syntax) {
  const auto isArgument = [&syntax](const Token& token) {
    const auto isIt = [key = keyOf({token.text, token.location, token.scope})](const ast::Name& name) {
      return keyOf(name) == key;
    };
    return std::ranges::any_of(syntax.given, isIt) || std::ranges::any_of(syntax.yielding, isIt);
  };
  const auto definesArgument = [&](const Use& use) {
    const auto& slots = use.matches.front().slots;
    return foldCase(use.first.text) == "define" && !slots.empty() &&
           std::ranges::any_of(slots.front(), [&](const Tokens& name) {
             return name.size() == 1 && isArgument(name.front());
           });
  };
  ast::Block body;
  for (ast::Stmt& statement : std::exchange(syntax.body, {})) {
    const auto* use = std::get_if<Use>(&statement.node);
    if (use == nullptr || !definesArgument(*use)) {
      body.push_back(std::move(statement));
      continue;
    }
    checker_.definitions.expandDeclaration(*use, [&](Parser& parser) {
      syntax.body = parser.statements();
      expandArgumentDefines(syntax);
      std::ranges::move(syntax.body, std::back_inserter(body));
    });
  }
  syntax.body = std::move(body);
}

void Routines::takeSignature(Routine& routine, const ast::Routine& syntax) {
  if (accessors_.contains(&routine)) return;
  const std::size_t first = routine.takesObject ? 1 : 0;
  if (!routine.knowsGiven) routine.given.resize(first + syntax.given.size());
  if (!routine.knowsYielding) routine.yielding.resize(syntax.yielding.size());
  takeArguments(routine.given, first, syntax.given, syntax);
  takeArguments(routine.yielding, 0, syntax.yielding, syntax);
  const bool mayReturn =
      syntax.kind == RoutineKind::Function || syntax.kind == RoutineKind::RightFunction ||
      (syntax.kind == RoutineKind::Routine && syntax.yielding.empty() && returnsValue(syntax.body));
  if (routine.result.mode != Mode::None || !mayReturn) return;
  routine.result = openingBackground(checker_, syntax.body).type;
  if (routine.result.mode != Mode::None) return;
  routine.result = kErrorType;
  diagnostics_
      .error(syntax.name.name.location, "result-undefined", "the result of `{}` has no mode", routine.name)
      .hint(fmt::format("add `define {} as a double function`, or the like, to the preamble", routine.name));
}

void Routines::takeArguments(std::vector<Type>& types, std::size_t first, const std::vector<ast::Name>& names,
                             const ast::Routine& syntax) {
  for (std::size_t index = 0; index < names.size() && first + index < types.size(); ++index) {
    Type& type = types[first + index];
    if (type.mode != Mode::None) continue;
    const ast::Name& name = names[index];
    const Background background{openingBackground(checker_, syntax.body).type, type.rank};
    const Class* entity = checker_.names.findClass({name});
    if (const auto* define = findDefine(syntax.body, name)) {
      type = checker_.preamble.typeOf(*define, background);
    } else if (entity != nullptr && entity->variable != nullptr) {
      type = kIntegerType;
    } else {
      const bool namesAttribute = checker_.names.lookUp({name}).any(
          [](const Binding& binding) { return binding.memberOf != nullptr; });
      type = background.type.withRank(type.rank > 0 || namesAttribute ? type.rank
                                                                      : rankByUse(syntax.body, name));
    }
    if (type.mode != Mode::None) continue;
    type = kErrorType;
    diagnostics_.error(name.location, "argument-undefined", "the argument `{}` has no mode", name.text)
        .hint(fmt::format("add `define {} as a double variable`, or the like, to the routine", name.text));
  }
}

bool Routines::fitsHeading(const Routine& routine, const ast::Routine& syntax) {
  const std::size_t given = routine.given.size() - (routine.takesObject ? 1 : 0);
  const bool isLeft = syntax.kind == RoutineKind::LeftFunction;
  const std::size_t named = given - (isLeft && given > 0 ? 1 : 0);
  const bool givenFits =
      accessors_.contains(&routine) ? syntax.given.size() <= named : syntax.given.size() == named;
  if (givenFits && syntax.yielding.size() == routine.yielding.size()) return true;
  const bool isNotice = syntax.kind == RoutineKind::Event || syntax.kind == RoutineKind::Process;
  diagnostics_
      .error(headings_.at(&routine), "heading-mismatch", "`{}` is {} {}, but its heading names {}",
             routine.title, givenFits ? "declared to yield" : "given",
             counted(givenFits ? routine.yielding.size() : named, "argument"),
             givenFits ? syntax.yielding.size() : syntax.given.size())
      .hint(isNotice ? "each argument is a copy of one of the notice's attributes, in order"
                     : "make the heading agree with the declaration");
  return false;
}

void Routines::checkForeign(Routine& routine) {
  const auto isData = [](Type type) { return type.mode != Mode::None && type.mode != Mode::Subprogram; };
  const auto canBeGiven = [&](Type type) { return isData(type) || type.is(Mode::Subprogram); };
  if (std::ranges::all_of(routine.given, canBeGiven) && std::ranges::all_of(routine.yielding, isData) &&
      !routine.result.isArray() && routine.result.mode != Mode::Subprogram) {
    return;
  }
  diagnostics_
      .error(routine.location, "foreign-modes", "C cannot take or give all the values of `{}`", routine.name)
      .hint("state each mode; C cannot return an array, give back a routine, or take an array of routines");
  fillUnstated(routine.given, kErrorType);
  fillUnstated(routine.yielding, kErrorType);
}

void Routines::settleSignatures() {
  for (const auto& [left, name] : std::exchange(leftFunctions_, {})) {
    const Symbol* found =
        checker_.names.global(checker_.names.lookUp({name}).only(SymbolKind::Routine).all(), name);
    Routine* function = found != nullptr ? checker_.edit(found->as<Routine>()) : nullptr;
    if (function == nullptr || function->result.mode == Mode::None) {
      diagnostics_
          .error(name.location, "left-without-function",
                 "`{}` is neither a function nor monitored on the left", name.text)
          .hint("define it as a function, or as a variable `monitored on the left`");
      pending_.erase(left);
      continue;
    }
    if (!function->knowsGiven && !headings_.contains(function)) {
      function->given.resize(pending_.at(left).syntax->given.size());
    }
    takeArguments(function->given, 0, pending_.at(left).syntax->given, *pending_.at(left).syntax);
    left->given = function->given;
    left->given.push_back(function->result);
    function->left = left;
  }
  // An override is made after the method that it overrides, so one pass will do.
  for (; settledSymbols_ < checker_.module.symbols.size(); ++settledSymbols_) {
    Routine* routine = checker_.edit(checker_.module.symbols[settledSymbols_]->as<Routine>());
    if (routine == nullptr) continue;
    if (const Routine* first = routine->overrides) {
      routine->given.insert(routine->given.end(), first->given.begin() + 1, first->given.end());
      routine->yielding = first->yielding;
      routine->result = first->result;
    }
    fillUnstated(routine->given, kDoubleType);
    fillUnstated(routine->yielding, kDoubleType);
    if (Class* notice = checker_.edit(routine->notice))
      checker_.preamble.giveNoticeArguments(*notice, *routine);
  }
}

bool Routines::checkPending() {
  bool hasWorked = false;
  while (true) {
    open();
    settleSignatures();
    checker_.preamble.attachRoutines();
    if (queue_.empty()) return hasWorked;
    const Routine* next = queue_.front();
    queue_.pop_front();
    check(*next);
    hasWorked = true;
  }
}

void Routines::settleExpansion() {
  if (!isOpen_ || checker_.preamble.isReading()) return;
  open();
  if (isChecking_) settleSignatures();
}

void Routines::check(const Routine& routine) {
  auto entry = pending_.extract(&routine);
  if (entry.empty()) return;
  const Pending& pending = entry.mapped();
  const ScopedValue checking(isChecking_, true);
  const Names::Exposing exposure(checker_.names, Exposure{});
  const std::size_t errorsBefore = diagnostics_.errorCount();
  Body body(checker_, *pending.routine, pending.background);
  if (pending.write) {
    body.write(pending.write);
  } else if (fitsHeading(routine, *pending.syntax)) {
    // Set, not added to, since checking one body can check others.
    const std::size_t countedBefore = checker_.program.errorsInStatements;
    body.check(*pending.syntax, pending.owner);
    checker_.program.errorsInStatements = countedBefore + diagnostics_.errorCount() - errorsBefore;
  }
  if (diagnostics_.errorCount() > errorsBefore || (pending.syntax && pending.syntax->hasSyntaxErrors)) {
    faulty_.insert(&routine);
  }
}

Routines::Readiness Routines::complete(const Routine& routine) {
  check(routine);
  if (faulty_.contains(&routine)) return Readiness::Faulty;
  return routine.hasBody || routine.isForeign ? Readiness::Ready : Readiness::Unfinished;
}

void Routines::close() {
  // A notice with no routine is an error where it is scheduled; external data can still name it.
  for (std::size_t index = 0; index < checker_.module.symbols.size(); ++index) {
    Class* notice = checker_.edit(checker_.module.symbols[index]->as<Class>());
    if (notice == nullptr || !notice->isNotice() || notice->routine != nullptr) continue;
    Routine& missing = checker_.makeHiddenRoutine(notice->name, notice->location, {});
    missing.isHidden = false;
    build::setBody(missing, build::fail(fmt::format("no routine was written for `{}`", notice->name)));
    notice->routine = &missing;
  }
}

}  // namespace elapse
