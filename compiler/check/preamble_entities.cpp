// The entities, events and processes of SIMSCRIPT II.5. Temporary ones are classes, reached through integers.
#include <algorithm>

#include "compiler/check/body.h"
#include "compiler/check/external_units.h"
#include "compiler/check/module_checker.h"

namespace elapse {
namespace {

ClassKind classKindOf(ast::EntityKind kind) {
  switch (kind) {
    case ast::EntityKind::Temporary: return ClassKind::Temporary;
    case ast::EntityKind::Permanent: return ClassKind::Permanent;
    case ast::EntityKind::Event: return ClassKind::Event;
    case ast::EntityKind::Process: return ClassKind::Process;
    case ast::EntityKind::Resource: return ClassKind::Resource;
  }
  return ClassKind::Temporary;
}

}  // namespace

void Preamble::declare(const ast::EntitySection& section, Location /*location*/) {
  context_.section = section.kind;
  for (const ast::Name& name : section.included) declareEntity(name, section.kind);
}

const Class* Preamble::declareEntity(const ast::Name& name, ast::EntityKind kind) {
  Class* entity = declareClass(name, classKindOf(kind));
  if (entity == nullptr || entity->variable != nullptr) return entity;
  const auto addGlobal = [this](const ast::Name& globalName) {
    Variable& global = makeVariable({}, globalName, kIntegerType);
    bindGenerated(globalName, global, nullptr);
    awaitingDefine_.insert(&global);
    defer(Stage::Members, [&global] { global.type = kIntegerType; });  // Whatever a `define` has said.
    return &global;
  };
  entity->variable = addGlobal(name);
  if (entity->isPermanent()) entity->count = addGlobal(prefixed("n.", name));
  if (entity->isNotice()) {
    entity->parents.push_back(checker_.program.processClass);
    auto& rank = checker_.module.make<Constant>("i." + name.text, name.location);
    rank.value = build::nodeOf(Op::NoticeRank, kIntegerType, {}, entity);
    bindGenerated(prefixed("i.", name), rank, nullptr);
  }
  if (kind == ast::EntityKind::Resource) addResource(*entity, name);
  return entity;
}

const Class& Preamble::share(const Class& earlier, const Class& newcomer, const std::string& memberName) {
  const Class* parent = &earlier;
  if (earlier.classKind != ClassKind::Shared) {
    auto& made = checker_.module.make<Class>(fmt::format("entity with `{}`", memberName), earlier.location);
    made.classKind = ClassKind::Shared;
    checker_.edit(&earlier)->parents.push_back(&made);
    parent = &made;
  }
  checker_.edit(&newcomer)->parents.push_back(parent);
  return *parent;
}

void Preamble::declare(const ast::External& external, Location location) {
  setUpLocation_ = location;
  for (const ast::Name& name : external.names) {
    hasExternalNotices_ = true;
    const Class* known = names_.findClass({name});
    const auto kind = external.areProcesses ? ast::EntityKind::Process : ast::EntityKind::Event;
    if (Class* notice =
            checker_.edit(known != nullptr && known->isNotice() ? known : declareEntity(name, kind))) {
      notice->isExternal = true;
    }
  }
  for (const ast::Expr& unit : external.units) {
    hasExternalUnits_ = true;
    defer(Stage::Checks, [this, unit, location] {
      Node number = PreambleScope(checker_).body().value(unit, kIntegerType);
      // A variable has its value only once the simulation starts.
      Routine& naming = checker_.makeHiddenRoutine(kExternalUnitRoutine, location, {});
      build::setBody(naming, build::perform(RuntimeFunction::el_external_unit, std::move(number)));
      names_.bind({kExternalUnitRoutine, location}, naming);
    });
  }
}

const Class* Preamble::noticeNamed(const ast::Path& path) {
  if (const Class* named = names_.findClass(path); named != nullptr && named->isNotice()) return named;
  const auto found = find(path, SymbolKind::Routine, "event or process");
  if (!found) return nullptr;
  const Routine* routine = found->symbol->as<Routine>();
  if (routine->overrides != nullptr) routine = routine->overrides;
  if (routine->notice == nullptr) {
    diagnostics_
        .error(path.name.location, "not-a-process", "`{}` is not an event or a process", routine->title)
        .hint("declare it as a `process method`");
  }
  return routine->notice;
}

void Preamble::declare(const ast::PriorityOrder& order, Location /*location*/) {
  defer(Stage::Checks, [this, order] {
    std::vector<const Class*>& listed = checker_.module.priorityOrder;
    for (const ast::Path& path : order.notices) {
      const Class* notice = noticeNamed(path);
      if (notice != nullptr && std::ranges::find(listed, notice) == listed.end()) listed.push_back(notice);
    }
  });
}

void Preamble::declare(const ast::BreakTies& ties, Location location) {
  defer(Stage::Checks, [this, ties, location] {
    const Class* named = noticeNamed(ties.notice);
    Class* notice = checker_.edit(named);
    if (named == nullptr) return;
    if (notice == nullptr || notice->breakTies != nullptr) {
      diagnostics_
          .error(location, "ties-already-settled", "the ties of `{}` cannot be ordered here", named->name)
          .hint("write one `break ties`, in the module that declares it");
      return;
    }
    notice->breakTies = &makeComparison("break " + notice->name + " ties", location, *notice, ties.keys);
  });
}

}  // namespace elapse
