#include "compiler/check/definitions.h"

#include <algorithm>

#include "compiler/check/body.h"
#include "compiler/check/expansion_host.h"
#include "compiler/check/module_checker.h"
#include "compiler/check/requests.h"
#include "compiler/check/slot_constants.h"
#include "compiler/source/spelling.h"

namespace elapse {
namespace {

constexpr int kMostNesting = 256;
constexpr int kModuleShift = 32;

// Sets the scopes and fresh names of one module apart from those of another.
std::uint64_t hashOf(std::string_view key) {
  constexpr std::uint32_t kBasis = 2166136261U;
  constexpr std::uint32_t kPrime = 16777619U;
  std::uint32_t hash = kBasis;
  for (const char letter : key) hash = (hash ^ static_cast<unsigned char>(letter)) * kPrime;
  return hash;
}

int nestingOf(Location location) {
  int depth = 0;
  for (; location.via != nullptr; location = location.via->use) ++depth;
  return depth;
}

bool readsAsLoop(const PrototypePart& pattern) {
  const auto isWord = [&](std::size_t index, std::string_view word) {
    return pattern.parts[index].word == word;
  };
  for (std::size_t index = 0; index < pattern.parts.size(); ++index) {
    if (readsAsLoop(pattern.parts[index])) return true;
    if (index + 2 < pattern.parts.size() && isWord(index, "do") && isWord(index + 2, "loop")) return true;
  }
  return false;
}

bool asksModeOfSlot(const Node& node) {
  return node.op == Op::Runtime && node.integer == static_cast<int>(RuntimeFunction::el_ask_host) &&
         node.operands[0].integer == static_cast<int>(Request::ModeOfSlot);
}

}  // namespace

Definitions::Definitions(ModuleChecker& checker)
    : checker_(checker),
      diagnostics_(checker.diagnostics),
      nextScope_(hashOf(checker.module.key) << kModuleShift) {}

void Definitions::importDialects() {
  const auto& visible = checker_.names.visibleFrom(checker_.module);
  // Each module passes on those of its imports, so most come many times. The last counts.
  std::map<std::string_view, const Substitution*> substitutions;
  // The private ones too, since a public definition may expand to them.
  for (const auto& module : checker_.program.modules) {
    const bool isVisible = std::ranges::find(visible, module.get()) != visible.end();
    if (isVisible) {
      for (const Substitution& one : module->substitutions) substitutions[one.word] = &one;
    }
    for (const auto& [name, bindings] : module->names) {
      for (const Binding& binding : bindings) {
        if (binding.symbol->kind == SymbolKind::Constant)
          checker_.dialect.addConstant(name, isVisible && binding.isPublic);
      }
    }
    for (const auto& symbol : module->symbols) {
      const auto* definition = symbol->as<Definition>();
      if (definition == nullptr) continue;
      byPrototype_[&definition->prototype] = definition;
      if (isVisible && definition->isPublic) {
        checker_.dialect.add(definition->prototype, module->key, true);
        continue;
      }
      checker_.dialect.add(definition->prototype, module->key, false);
      for (const auto& user : checker_.program.modules) {
        const auto& seen = checker_.names.visibleFrom(*user);
        if (definition->isPublic && std::ranges::find(seen, module.get()) != seen.end()) {
          checker_.dialect.add(definition->prototype, user->key, false);
        }
      }
    }
  }
  for (const auto& [word, substitution] : substitutions) checker_.dialect.add(*substitution);
}

void Definitions::add(ast::Definition definition) {
  const Location location = definition.prototype.location;
  auto& added = checker_.module.make<Definition>(definition.prototype.firstWord, location);
  added.prototype = std::move(definition.prototype);
  added.isPublic = checker_.names.exposure().isPublic;
  Routine& routine = checker_.makeHiddenRoutine("the definition of " + added.name, location, {});
  routine.isHidden = false;
  added.body = &routine;
  byPrototype_[&added.prototype] = &added;
  checker_.dialect.add(added.prototype, checker_.module.key, true);
  pending_[&added] = {&added, &routine, std::move(definition.body), checker_.preamble.background()};
  queue_.push_back(&added);
  if (definition.hasSyntaxErrors) faulty_.insert(&added);
}

bool Definitions::checkPending() {
  if (queue_.empty()) return false;
  for (const Definition* definition : std::exchange(queue_, {})) check(*definition);
  return true;
}

void Definitions::check(const Definition& definition) {
  auto entry = pending_.extract(&definition);
  if (entry.empty()) return;
  Pending& pending = entry.mapped();
  const std::size_t errorsBefore = diagnostics_.errorCount();
  for (const Slot& slot : definition.prototype.slots) {
    if (slot.kind == SlotKind::Typed) slotMode(definition, slot);
  }
  Body(checker_, *pending.routine, pending.background).checkDefinition(*pending.definition, pending.body);
  if (diagnostics_.errorCount() > errorsBefore) faulty_.insert(&definition);
}

const Definitions::Facts& Definitions::prepare(const Definition& definition, Location use) {
  if (const auto known = facts_.find(&definition); known != facts_.end()) return known->second;
  check(definition);
  Facts facts{.needsMode = std::vector<bool>(definition.prototype.slots.size())};
  facts.isLoop = readsAsLoop(definition.prototype.pattern);
  facts.isRunnable = !faulty_.contains(&definition) && isFinished(definition, use, facts);
  return facts_[&definition] = std::move(facts);
}

// Inside the module that is being checked, a body can only call what has been read so far.
bool Definitions::isFinished(const Definition& definition, Location use, Facts& facts) {
  std::vector<const Routine*> reached{definition.body};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Routine& routine = *reached[next];
    const auto readiness =
        routine.module == &checker_.module ? checker_.routines.complete(routine) : Routines::Readiness::Ready;
    if (readiness == Routines::Readiness::Unfinished) {
      diagnostics_
          .error(use, "definition-needs-routine", "`{}` needs `{}`, which is not complete at this point",
                 definition.name, routine.title)
          .hint("write that routine before this use, or move it to a subsystem and import that");
    }
    if (readiness != Routines::Readiness::Ready) return false;
    forEachNode(routine.body, [&](const Node& node) {
      if (next == 0 && asksModeOfSlot(node))
        facts.needsMode.at(static_cast<std::size_t>(node.operands[1].integer)) = true;
      const Routine* callee = node.symbol != nullptr ? node.symbol->as<Routine>() : nullptr;
      if (callee != nullptr && callee->module == &checker_.module &&
          std::ranges::find(reached, callee) == reached.end()) {
        reached.push_back(callee);
      }
    });
  }
  return true;
}

const Expansion& Definitions::newScope(Expansion expansion) {
  expansion.serial = nextScope_++;
  return checker_.sources.keep(std::move(expansion));
}

const Expansion* Definitions::authorOfLoop(const Expansion* via) const {
  while (via != nullptr && loopUses_.contains(via->serial)) via = via->use.via;
  return via;
}

std::string Definitions::freshName(std::string_view stem) {
  std::string name;
  for (const char letter : stem) {
    const bool isKept = std::isalnum(static_cast<unsigned char>(letter)) != 0 || (letter & 0x80) != 0;
    name += isKept ? letter : '_';
  }
  const std::string module = checker_.module.key.empty() ? "" : checker_.module.key + '$';
  return fmt::format(
      "{}${}{}", name.empty() || std::isdigit(static_cast<unsigned char>(name[0])) != 0 ? 'n' + name : name,
      module, nextFresh_++);
}

std::string Definitions::spellMode(Type type, const Expansion* scope) {
  if (type.mode != Mode::Reference) return spell(type);
  const Class& referent = *type.referent;
  if (referent.isNotice() && referent.variable == nullptr) {
    return spell(referenceTo(*checker_.program.processClass).withRank(type.rank));
  }
  const ast::Name name{referent.name, referent.location, scope};
  const auto denotes = [&](const ast::Path& path) {
    const Bindings found = checker_.names.lookUp(path).only(SymbolKind::Class).all();
    return found.size() == 1 && found.front().symbol == &referent;
  };
  const std::string rank = type.isArray() ? fmt::format("{}-dimensional ", type.rank) : "";
  if (denotes({name})) return spell(type);
  if (const ast::Name subsystem{referent.module->name, name.location, scope};
      subsystem && denotes({name, {}, subsystem})) {
    return fmt::format("{}{}:{}", rank, subsystem.text, spell(type.withRank(0)));
  }
  // The user has no name for this class, so it gets one that every scope can see.
  const ast::Name alias{fmt::format("Class${}${}", referent.module->key, referent.index), referent.location};
  if (checker_.names.own(alias).empty()) {
    const Names::Exposing shared(checker_.names, Exposure{.keyed = &aliases_});
    checker_.names.bind(alias, referent);
    checker_.dependOn(referent);
  }
  return rank + alias.text + " reference";
}

Type Definitions::slotMode(const Definition& definition, const Slot& slot) {
  const auto [entry, isNew] = slotModes_.try_emplace(&slot, kErrorType);
  if (!isNew) return entry->second;
  static constexpr std::array<Type, 9> kPlain{kIntegerType,     Type{Mode::Integer2}, Type{Mode::Integer4},
                                              Type{Mode::Real}, kDoubleType,          kAlphaType,
                                              kBooleanType,     kPointerType,         kSubprogramType};
  const auto* plain =
      std::ranges::find(kPlain, foldCase(slot.modeName.text), [](Type type) { return spell(type); });
  if (plain != kPlain.end()) return entry->second = *plain;
  const Expansion& home =
      newScope({slot.name.location, definition.name, definition.module->key, slot.modeName.scope});
  const Class* named = checker_.names.requireClass({{slot.modeName.text, slot.modeName.location, &home}});
  if (named != nullptr) entry->second = named->isPermanent() ? kIntegerType : referenceTo(*named);
  return entry->second;
}

void Definitions::refuseSlot(const Definition& definition, const Tokens& tokens, const std::string& wanted,
                             Type given) {
  diagnostics_
      .error(tokens.front().location, "slot-mode", "`{}` needs {} here, but `{}` is {}", definition.name,
             wanted, spell(tokens), describe(given))
      .note(definition.location, "its form is `" + definition.prototype.spelling + '`');
}

std::optional<int> Definitions::fit(const Match& match, Body& user, bool reports) {
  constexpr int kExact = 3;
  const Definition& definition = *byPrototype_.at(match.prototype);
  int score = 0;
  for (std::size_t index = 0; index < match.slots.size(); ++index) {
    const Slot& slot = match.prototype->slots[index];
    if (slot.kind == SlotKind::Text || slot.kind == SlotKind::Number || slot.kind == SlotKind::Condition)
      score += reports ? 0 : kExact;
    for (const Tokens& tokens : match.slots[index]) {
      if (!holdsNamedConstant(slot, tokens) || literalFor(slot, tokens.front(), user)) continue;
      if (reports)
        refuseSlot(definition, tokens, slot.kind == SlotKind::Text ? "a constant text" : "a constant number",
                   user.typeOfSlot(tokens));
      return std::nullopt;
    }
    if (slot.kind != SlotKind::Typed) continue;
    const Type wanted = slotMode(definition, slot);
    for (const Tokens& tokens : match.slots[index]) {
      const Type given = tokens.empty() ? wanted : user.typeOfSlot(tokens);
      if (given.isError() || wanted.isError()) return std::nullopt;
      const bool isDescendant = given.is(Mode::Reference) && wanted.is(Mode::Reference) &&
                                given.referent->descendsFrom(*wanted.referent);
      const bool isAlike = isDescendant || (given.isWhole() && wanted.isWhole()) ||
                           (given.isFractional() && wanted.isFractional());
      const bool isUnrelated = given.is(Mode::Reference) && !isDescendant && !wanted.is(Mode::Pointer);
      const bool isEntity = wanted.is(Mode::Reference) && wanted.referent->variable != nullptr;
      const bool isMerelyNumber = given.isWhole() && wanted.is(Mode::Reference) && !isEntity;
      if (isConvertible(given, wanted) && !isUnrelated && !isMerelyNumber) {
        score += given == wanted ? kExact : isAlike ? 2 : 1;
        continue;
      }
      if (reports) refuseSlot(definition, tokens, describe(wanted), given);
      return std::nullopt;
    }
  }
  return score;
}

const Match* Definitions::choose(const Use& use, Body& user) {
  if (use.matches.size() == 1) return fit(use.matches.front(), user, true) ? &use.matches.front() : nullptr;
  const std::size_t errorsBefore = diagnostics_.errorCount();
  std::vector<const Match*> best;
  int bestScore = -1;
  for (const Match& match : use.matches) {
    const std::optional<int> score = fit(match, user, false);
    if (!score || *score < bestScore) continue;
    if (*score > bestScore) best.clear();
    bestScore = *score;
    best.push_back(&match);
  }
  if (best.size() == 1) return best.front();
  if (diagnostics_.errorCount() > errorsBefore) return nullptr;
  Diagnostic& error = best.empty()
                          ? diagnostics_.error(use.first.location, "no-form-fits",
                                               "no form of `{}` takes values of these modes", use.first.text)
                          : diagnostics_
                                .error(use.first.location, "ambiguous-use", "this fits both `{}` and `{}`",
                                       best[0]->prototype->spelling, best[1]->prototype->spelling)
                                .hint("give the definitions different words, or slots of different modes");
  for (const Match& match : use.matches) {
    error.note(match.prototype->location, "one form is `" + match.prototype->spelling + '`');
  }
  return nullptr;
}

bool Definitions::withinLimits(const Use& use) {
  if (std::max(depth_, nestingOf(use.first.location)) >= kMostNesting) {
    diagnostics_
        .error(use.first.location, "expansion-too-deep", "`{}` nests more than {} expansions", use.first.text,
               kMostNesting)
        .hint("a definition that uses itself needs a case in which it doesn't");
    hasRunAway_ = true;
  }
  return !hasRunAway_;
}

bool Definitions::expand(const Use& use, Body& user, const Consumer& consume) {
  const bool isOutermost = depth_ == 0 && use.first.location.via == nullptr;
  if (isOutermost) {
    // What ran away once is not tried again, but other definitions still are.
    if (hasRunAway_) runaways_.insert(outermost_);
    outermost_ = use.matches.front().prototype;
    hasRunAway_ = runaways_.contains(outermost_);
  }
  if (hasRunAway_ || !withinLimits(use)) return false;
  if (isRunning_) {
    diagnostics_
        .error(use.first.location, "macro-in-mode",
               "`mode.f` cannot look into a use of `{}` in computed text", use.first.text)
        .hint("give it the slot itself");
    return false;
  }
  if (isOutermost) tokenBudget_ = ExpansionHost::kMostTokens;
  const ScopedValue nested(depth_, depth_ + 1);
  const Match* match = choose(use, user);
  if (Observer* observer = checker_.names.observer) {
    const Match& meant = match != nullptr ? *match : use.matches.front();
    observer->noteUse(meant, *byPrototype_.at(meant.prototype));
  }
  if (match == nullptr) return false;
  const std::optional<Match> literal = withLiterals(*match, user);
  if (literal) match = &*literal;
  const Definition& definition = *byPrototype_.at(match->prototype);
  const Facts& facts = prepare(definition, use.first.location);
  if (!facts.isRunnable) return false;
  checker_.dependOn(definition);

  const std::size_t errorsBefore = diagnostics_.errorCount();
  const std::uint64_t firstScope = nextScope_;
  if (facts.isLoop) loopUses_.insert(firstScope);
  ExpansionHost host(checker_, definition, use, *match, user, tokenBudget_);
  // Before the body runs, since a slot may use a macro and only one body runs at a time.
  host.findModes(facts.needsMode);
  if (diagnostics_.errorCount() > errorsBefore || host.hasFaultySlot()) return false;
  {
    const ScopedValue running(isRunning_, true);
    if (!checker_.expander.run(definition, use.first.location, host)) {
      // A body that was not run at all reports nothing, and has not expanded to nothing either.
      hasRunAway_ = diagnostics_.errorCount() > errorsBefore && (tokenBudget_ == 0 || depth_ > 1);
      return false;
    }
  }
  if (diagnostics_.errorCount() > errorsBefore) return false;
  ExpansionOutput output = host.takeOutput();
  if (definition.prototype.kind == DefinitionKind::Macro && output.here.empty()) {
    diagnostics_
        .error(use.first.location, "macro-without-value", "the macro `{}` expanded to nothing here",
               definition.name)
        .hint("every way through its body must `expand` a value, or `diagnose` an error")
        .note(definition.location, "it is defined here");
    return false;
  }
  place(std::move(output), firstScope, consume);
  return true;
}

void Definitions::place(ExpansionOutput output, std::uint64_t firstScope, const Consumer& consume) {
  const auto exposureOf = [&](const std::string& key) {
    const Exposure exposure = checker_.names.exposure();
    return key.empty() ? exposure
                       : Exposure{exposure.isPublic, &checker_.module.keyedExpansions[key], firstScope};
  };
  // As in a module, all declarations come before the routines, in whichever order the body made them.
  for (auto& [key, pieces] : output.elsewhere) {
    const Names::Exposing exposed(checker_.names, exposureOf(key));
    if (!pieces.preamble.empty()) checker_.preamble.readExpansion(std::move(pieces.preamble));
  }
  for (auto& [key, pieces] : output.elsewhere) {
    const Names::Exposing exposed(checker_.names, exposureOf(key));
    if (!pieces.routines.empty()) checker_.routines.readExpansion(std::move(pieces.routines));
  }
  if (!output.elsewhere.empty()) checker_.routines.settleExpansion();
  Parser parser(std::move(output.here), Parser::Origin::Expansion, checker_.dialect, diagnostics_);
  consume(parser);
}

void Definitions::expandDeclaration(const Use& use, const Consumer& consume) {
  PreambleScope scope(checker_);
  if (!expand(use, scope.body(), consume)) checker_.names.isIncomplete = true;
}

}  // namespace elapse
