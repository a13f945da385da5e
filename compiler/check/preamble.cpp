#include "compiler/check/preamble.h"

#include <algorithm>

#include "compiler/check/body.h"
#include "compiler/check/module_checker.h"

namespace elapse {
namespace {

constexpr std::int64_t kStandardInput = 5;

std::optional<std::string> spellConstant(const Node& value) {
  if (value.op == Op::Text) return value.text;
  if (value.op == Op::Real) return fmt::format("{}", value.real);
  if (value.op != Op::Integer) return std::nullopt;
  if (value.type.is(Mode::Boolean)) return value.integer != 0 ? "true" : "false";
  return std::to_string(value.integer);
}

bool isConstant(const Node& value) {
  bool found = true;
  forEachNode(value, [&found](const Node& part) {
    found = found && part.symbol == nullptr && part.op != Op::Clock && part.op != Op::Runtime;
  });
  return found;
}

}  // namespace

Preamble::Preamble(ModuleChecker& checker)
    : checker_(checker), names_(checker.names), diagnostics_(checker.diagnostics) {}

void Preamble::read(Parser& parser) {
  const ScopedValue reading(isReading_, true);
  while (true) {
    const std::size_t reported = diagnostics_.all().size();
    std::optional<ast::Decl> decl = parser.nextDeclaration();
    names_.noteLosses(reported);
    if (!decl) return;
    if (checker_.transcript != nullptr) {
      checker_.transcript->modules[&checker_.module].declarations.push_back(
          {*decl, context_.owner, context_.background, context_.section});
    }
    std::visit([&](auto& node) { declare(node, decl->location); }, decl->node);
  }
}

void Preamble::readExpansion(Tokens tokens) {
  {
    const ScopedValue outside(context_, Context{.background = context_.background});
    Parser parser(std::move(tokens), Parser::Origin::Expansion, checker_.dialect, diagnostics_);
    read(parser);
  }
  if (isClosed_ && !isReading_) settle();
}

void Preamble::defer(Stage stage, std::function<void()> work) {
  deferred_.at(static_cast<std::size_t>(stage)).push_back({context_, names_.exposure(), std::move(work)});
}

void Preamble::run(Stage stage) {
  auto& queue = deferred_.at(static_cast<std::size_t>(stage));
  while (!queue.empty()) {
    const Deferred next = std::move(queue.front());
    queue.pop_front();
    const ScopedValue context(context_, next.context);
    const Names::Exposing exposure(names_, next.exposure);
    next.work();
  }
}

void Preamble::settle() {
  for (const Stage stage :
       {Stage::Members, Stage::Accessors, Stage::Sets, Stage::Owners, Stage::Statistics, Stage::Checks}) {
    run(stage);
  }
}

void Preamble::attachRoutines() { run(Stage::Routines); }

void Preamble::finish() {
  if (hasExternalNotices_ && !hasExternalUnits_) {
    setUp_.push_back(build::perform(RuntimeFunction::el_external_unit, build::integer(kStandardInput)));
  }
  if (setUp_.empty()) return;
  Routine& setUp = checker_.makeHiddenRoutine("the preamble", setUpLocation_, {});
  setUp.isHidden = false;
  build::setBody(setUp, build::blockOf(std::move(setUp_)));
  checker_.module.initializers.insert(checker_.module.initializers.begin(), &setUp);
}

Type Preamble::typeOf(const ast::Mode& mode) {
  const int rank = std::max(mode.rank, 0);
  switch (mode.word) {
    case ast::ModeWord::Unstated:
    case ast::ModeWord::Undefined: return {Mode::None, rank};
    case ast::ModeWord::Integer: return {Mode::Integer, rank};
    case ast::ModeWord::Integer2: return {Mode::Integer2, rank};
    case ast::ModeWord::Integer4: return {Mode::Integer4, rank};
    case ast::ModeWord::Real: return {Mode::Real, rank};
    case ast::ModeWord::Double: return {Mode::Double, rank};
    case ast::ModeWord::Alpha: return {Mode::Alpha, rank};
    case ast::ModeWord::Text: return {Mode::Text, rank};
    case ast::ModeWord::Boolean: return {Mode::Boolean, rank};
    case ast::ModeWord::Pointer: return {Mode::Pointer, rank};
    case ast::ModeWord::Subprogram: return {Mode::Subprogram, rank};
    case ast::ModeWord::Reference: break;
  }
  const Class* referent = isReading_ ? classNamed(mode.referent) : names_.requireClass(mode.referent);
  if (referent == nullptr) return kErrorType;
  return referent->isPermanent() ? Type{Mode::Integer, rank} : referenceTo(*referent).withRank(rank);
}

std::vector<Type> Preamble::typesOf(const std::vector<ast::Mode>& modes) {
  std::vector<Type> types;
  types.reserve(modes.size());
  for (const ast::Mode& mode : modes) types.push_back(typeOf(mode));
  return types;
}

Type Preamble::typeOf(const ast::DefineVariables& define, const Background& background) {
  const Type stated = typeOf(define.mode);
  if (stated.isError()) return stated;
  const int rank = define.mode.rank < 0 ? background.rank : stated.rank;
  if (!define.isSubprogram) return (stated.mode == Mode::None ? background.type : stated).withRank(rank);
  const ast::Signature& written = define.signature;
  const bool hasResult = stated.mode != Mode::None && stated.mode != Mode::Subprogram;
  if (!hasResult && !written.given && !written.yielding) return kSubprogramType.withRank(rank);
  // Mode::None stands for an argument whose mode is left open.
  auto& signature = checker_.module.make<Signature>("", define.mode.location);
  signature.result = hasResult ? stated.withRank(0) : kNoType;
  if (written.given) signature.given = typesOf(*written.given);
  if (written.yielding) signature.yielding = typesOf(*written.yielding);
  return {Mode::Subprogram, rank, nullptr, &signature};
}

void Preamble::apply(const ast::Normally& normally, Background& background) {
  const Type stated = typeOf(normally.mode);
  if (normally.mode.word != ast::ModeWord::Unstated) background.type = stated.withRank(0);
  if (normally.mode.rank >= 0) background.rank = stated.rank;
  if (normally.lifetime != ast::Lifetime::Unstated)
    background.isSaved = normally.lifetime == ast::Lifetime::Saved;
  if (normally.generatorIsModern) checker_.module.usesModernGenerator = true;
}

void Preamble::declare(const ast::Normally& normally, Location /*location*/) {
  apply(normally, context_.background);
}

void Preamble::declare(ast::Definition& definition, Location /*location*/) {
  checker_.definitions.add(std::move(definition));
}

void Preamble::declare(const Use& use, Location /*location*/) {
  checker_.definitions.expandDeclaration(use, [this](Parser& parser) { read(parser); });
}

void Preamble::defineConstants(const ast::DefineConstants& define,
                               const std::function<Node(const ast::Expr&)>& evaluate,
                               const std::function<void(const ast::Name&, const Constant&)>& bind) {
  std::int64_t previous = 0;
  for (const auto& item : define.items) {
    Node value = item.value ? evaluate(item.value) : build::integer(previous + 1);
    if (!isConstant(value)) {
      diagnostics_
          .error(item.value.location, "not-a-constant", "`{}` is not a constant", ast::spell(item.value))
          .hint("use a number or a text, or make this a variable");
      value = build::invalid();
    }
    if (value.op == Op::Integer && value.integer < INT64_MAX) previous = value.integer;
    auto& constant = checker_.module.make<Constant>(item.name.text, item.name.location);
    constant.value = std::move(value);
    bind(item.name, constant);
  }
}

void Preamble::declare(const ast::DefineConstants& define, Location /*location*/) {
  defineConstants(
      define, [this](const ast::Expr& value) { return PreambleScope(checker_).body().value(value); },
      [this](const ast::Name& name, const Constant& constant) {
        names_.declare(name, constant, context_.owner);
      });
}

const Symbol* Preamble::ownMember(const ast::Name& name, SymbolKind kind) {
  const Meanings declared = names_.own(name).only(kind);
  for (const Binding& binding :
       context_.owner != nullptr ? declared.seenBy(context_.owner) : declared.all()) {
    const bool isEntitys = binding.memberOf != nullptr && binding.memberOf->classKind != ClassKind::Object;
    if (binding.memberOf == context_.owner || (context_.owner == nullptr && isEntitys) ||
        (context_.owner == nullptr && awaitingDefine_.contains(binding.symbol) &&
         binding.memberOf != nullptr && binding.memberOf->module != &checker_.module)) {
      names_.note(name, binding.symbol);
      return binding.symbol;
    }
  }
  return nullptr;
}

void Preamble::declare(const ast::DefineVariables& define, Location /*location*/) {
  for (const ast::Name& name : define.names) {
    if (context_.owner == nullptr || ownMember(name, SymbolKind::Variable) != nullptr) {
      defineVariable(name, define);
      continue;
    }
    // In a class block, `define` may come before `every`.
    typeOf(define.mode);
    defer(Stage::Members, [this, name, define] {
      if (ownMember(name, SymbolKind::Variable) != nullptr) return defineVariable(name, define);
      defer(Stage::Checks, [this, name] {
        if (ownMember(name, SymbolKind::Result) != nullptr ||
            ownMember(name, SymbolKind::Variable) != nullptr)
          return;
        diagnostics_
            .error(name.location, "define-without-attribute", "{} has no attribute `{}` to define",
                   context_.owner->name, name.text)
            .hint(fmt::format("add `every {0} has a {1}` or `the class has a {1}`", context_.owner->name,
                              name.text));
        names_.noteLosses(diagnostics_.all().size() - 1);
      });
    });
  }
}

void Preamble::defineVariable(const ast::Name& name, const ast::DefineVariables& define) {
  const Symbol* earlier = ownMember(name, SymbolKind::Variable);
  Variable* variable = earlier != nullptr ? checker_.edit(earlier->as<Variable>()) : nullptr;
  if (variable != nullptr && awaitingDefine_.erase(variable) == 0) {
    const bool isAttribute = variable->storage == Storage::Attribute;
    if (!isAttribute || context_.owner != nullptr) return names_.reportClash(name, *variable);
    variable = nullptr;
  }
  if (variable == nullptr) {
    variable = &makeVariable({}, name, context_.background.type.withRank(context_.background.rank));
    if (!names_.declare(name, *variable)) return;
    plainGlobals_.insert(variable);
    requireMode(name, *variable);
  }
  applyDefine(*variable, define);
  if (define.isParameter) defineParameter(*variable, define);
}

void Preamble::applyDefine(Variable& variable, const ast::DefineVariables& define) {
  const int entityCount = static_cast<int>(variable.entities.size());
  const Type before = variable.type.mode == Mode::None ? context_.background.type : variable.type.withRank(0);
  const Type type = typeOf(define, {before, variable.type.rank - entityCount});
  // A permanent attribute is an array already, whether or not its `define` says so.
  variable.type = type.withRank(type.rank == entityCount ? entityCount : type.rank + entityCount);
  variable.isDummy = define.isDummy;
  if (define.stream) streams_[&variable] = define.stream;
  if (define.monitoredOnLeft || define.monitoredOnRight) {
    defer(Stage::Accessors, [this, &variable, reads = define.monitoredOnRight,
                             writes = define.monitoredOnLeft] { addAccessors(variable, reads, writes); });
  }
}

void Preamble::requireMode(const ast::Name& name, Variable& variable) {
  defer(Stage::Members, [this, name, &variable] {
    // After the `define`s of class blocks, which are deferred to this stage too.
    defer(Stage::Members, [this, name, &variable] {
      if (variable.type.mode != Mode::None) return;
      variable.type = kErrorType;
      defer(Stage::Checks, [this, name, &variable] {
        const Bindings bound = names_.own(name).all();
        if (std::ranges::find(bound, &variable, &Binding::symbol) == bound.end()) {
          variable.type = kIntegerType;  // A generated attribute has taken its name.
          return;
        }
        if (names_.mayBeLost(name)) return;
        diagnostics_.error(name.location, "mode-undefined", "`{}` has no mode", name.text)
            .hint(fmt::format("the background mode is undefined, so write `define {} as a double variable`, "
                              "or the like",
                              name.text));
      });
    });
  });
}

void Preamble::addAccessors(Variable& variable, bool reads, bool writes) {
  const bool isMethod =
      variable.storage == Storage::Attribute && variable.owner->classKind == ClassKind::Object;
  std::vector<Type> given;
  if (variable.storage == Storage::Attribute)
    given.push_back(isMethod ? referenceTo(*variable.owner) : kIntegerType);
  given.insert(given.end(), static_cast<std::size_t>(variable.type.rank), kIntegerType);
  const auto make = [&](Type result) {
    Routine& accessor = checker_.makeHiddenRoutine(variable.name, variable.location, given, result);
    accessor.isHidden = false;
    accessor.takesObject = isMethod;
    accessor.owner = isMethod ? variable.owner : context_.owner;
    return &accessor;
  };
  if (reads && variable.reader == nullptr) variable.reader = make(variable.type.withRank(0));
  given.push_back(variable.type.withRank(0));
  if (writes && variable.writer == nullptr) variable.writer = make(kNoType);
}

void Preamble::defineParameter(const Variable& variable, const ast::DefineVariables& define) {
  const Type type = variable.type;
  if (type.isError()) return;
  const bool fits = type.isNumber() || type.is(Mode::Boolean) || type.is(Mode::Text);
  if (!fits || variable.storage != Storage::Global) {
    diagnostics_.error(variable.location, "parameter-mode", "`{}` cannot be a parameter", variable.name)
        .hint("a parameter is a global integer, double, boolean or text");
    return;
  }
  const Type wide = type.isWhole() ? kIntegerType : type.isFractional() ? kDoubleType : type;
  const Node initial = define.defaultValue ? PreambleScope(checker_).body().value(define.defaultValue, wide)
                                           : build::zero(wide);
  const std::optional<std::string> spelling = spellConstant(initial);
  if (!spelling) {
    diagnostics_
        .error(define.defaultValue.location, "default-not-constant",
               "the default of `{}` must be {} constant", variable.name, describe(wide))
        .hint("write the value itself, or the name of a constant");
    return;
  }
  checker_.module.parameters.push_back({variable.name, wide, *spelling});
  const RuntimeFunction fetch = type.is(Mode::Text)   ? RuntimeFunction::el_parameter_text
                                : type.isFractional() ? RuntimeFunction::el_parameter_double
                                                      : RuntimeFunction::el_parameter_integer;
  const Type fetched = type.is(Mode::Boolean) ? kIntegerType : wide;
  Node value = build::runtime(fetch, fetched, build::text(variable.name));
  if (type.is(Mode::Boolean)) value = build::isNotZero(std::move(value));
  setUp_.push_back(build::assign(build::variable(variable), std::move(value)));
  setUp_.back().location = setUpLocation_ = variable.location;
}

void Preamble::declare(const ast::DefineRoutines& define, Location /*location*/) {
  for (const ast::Name& name : define.names) {
    if (context_.owner == nullptr || define.isForeign) {
      const Symbol* attribute = ownMember(name, SymbolKind::Variable);
      if (attribute != nullptr &&
          awaitingDefine_.erase(attribute) != 0) {  // The mode of a function attribute.
        ast::DefineVariables asVariable;
        asVariable.mode = define.result;
        applyDefine(*checker_.edit(attribute->as<Variable>()), asVariable);
        continue;
      }
      auto& routine = checker_.module.make<Routine>(name.text, name.location);
      routine.title = name.text;
      if (names_.declare(name, routine)) defineRoutine(routine, define);
      continue;
    }
    const auto defineMethod = [this, name, define] {
      const Symbol* method = ownMember(name, SymbolKind::Routine);
      if (method == nullptr) return false;
      if (awaitingDefine_.erase(method) == 0) names_.reportClash(name, *method);
      defineRoutine(*checker_.edit(method->as<Routine>()), define);
      return true;
    };
    if (defineMethod()) continue;
    defer(Stage::Members, [this, name, defineMethod] {
      if (defineMethod()) return;
      diagnostics_
          .error(name.location, "define-without-method", "{} has no method `{}` to define",
                 context_.owner->name, name.text)
          .hint(fmt::format("add `every {0} has a {1} method` or `the class has a {1} method`",
                            context_.owner->name, name.text));
      names_.noteLosses(diagnostics_.all().size() - 1);
    });
  }
}

void Preamble::defineRoutine(Routine& routine, const ast::DefineRoutines& define) {
  routine.result = typeOf(define.result);
  if (routine.result.mode == Mode::None && define.isFunction) {
    const Type background = context_.background.type;
    routine.result = background.mode == Mode::None ? kDoubleType : background;
  }
  if (const auto& given = define.signature.given) {
    const std::vector<Type> types = typesOf(*given);
    routine.given.insert(routine.given.end(), types.begin(), types.end());
    routine.knowsGiven = true;
  }
  if (const auto& yielding = define.signature.yielding) {
    routine.yielding = typesOf(*yielding);
    routine.knowsYielding = true;
  }
  if (define.isProcess && routine.owner != nullptr) makeSchedulable(routine);
  if (routine.result.mode != Mode::None && (!routine.yielding.empty() || routine.isProcess)) {
    diagnostics_
        .error(routine.location, "result-not-allowed", "`{}` cannot both return a value and {}", routine.name,
               routine.isProcess ? "be a process method" : "yield")
        .hint("drop the mode of the result, and yield that value instead");
    routine.result = kNoType;
  }
  if (!define.isForeign) return;
  routine.isForeign = routine.knowsGiven = routine.knowsYielding = true;
  routine.foreignSymbol = define.symbol.empty() ? routine.name : define.symbol;
  routine.foreignLibrary = define.library;
  checker_.routines.checkForeign(routine);
}

}  // namespace elapse
