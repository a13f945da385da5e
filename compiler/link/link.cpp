#include "compiler/link/link.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "compiler/link/default_results.h"
#include "compiler/link/named_data.h"

namespace elapse {
namespace {

std::span<const std::unique_ptr<Module>> finishedModules(const Program& program, Extent extent) {
  return std::span(program.modules).first(program.modules.size() - (extent == Extent::Open ? 1 : 0));
}

Reach reachFromRoots(const Program& program, const Hierarchy& hierarchy, const ExposureToC& exposure,
                     Extent extent, Diagnostics& diagnostics) {
  if (extent == Extent::Open) return {hierarchy, program.modules.back().get()};
  hierarchy.check(diagnostics);
  Reach reach(hierarchy, nullptr);
  for (const auto& module : program.modules) {
    for (const Routine* initializer : module->initializers) reach.addRoot(*initializer, diagnostics);
    if (module->main != nullptr) reach.addRoot(*module->main, diagnostics);
    if (module->snap != nullptr) reach.addRoot(*module->snap, diagnostics);
  }
  for (const Class* type : hierarchy.concrete()) {
    if (type->isExternal) reach.addRoot(*type, diagnostics);
  }
  reach.addRoots(exposure, diagnostics);
  for (std::size_t index = 0; extent == Extent::Inspected && index < reach.createdClasses().size(); ++index) {
    if (const Routine* namer = traceNamerOf(program, hierarchy, *reach.createdClasses()[index]))
      reach.addRoot(*namer, diagnostics);
  }
  return reach;
}

std::vector<const Result*> addResults(const Program& program, Reach& reach, Extent extent,
                                      Diagnostics& diagnostics) {
  if (extent == Extent::Open) return {};
  std::vector<const Result*> results = defaultResults(program, reach);
  for (const Result* result : results) reach.addRoot(*result->collector, diagnostics);
  if (extent == Extent::Inspected) reach.keepForDebugger(program);
  return results;
}

std::vector<const Result*> offerResults(const Program& program, Reach& reach, Diagnostics& diagnostics) {
  std::vector<const Result*> results = globalResults(program, reach);
  for (const Result* result : results) reach.addRoot(*result->collector, diagnostics);
  return results;
}

}  // namespace

LinkedProgram::LinkedProgram(const Program& checked, Extent extent, Diagnostics& diagnostics, bool isShared)
    : program(checked),
      isShared(isShared),
      hierarchy(finishedModules(program, extent), *program.processClass),
      exposure(program, hierarchy),
      reach(reachFromRoots(program, hierarchy, exposure, extent, diagnostics)),
      offered(isShared ? offerResults(program, reach, diagnostics) : std::vector<const Result*>{}),
      results(addResults(program, reach, extent, diagnostics)),
      calls(reach),
      conditions(reach, diagnostics),
      layout(hierarchy, exposure, reach, conditions, specialisation) {}

void LinkedProgram::simplify(Extent extent) {
  if (extent != Extent::Inspected) {
    Diagnostics alreadyReported;
    specialisation = specialise(program, hierarchy, reach);
    reach = reach.through(std::exchange(specialisation.bodies, {}));
    calls = CallGraph(reach);
    conditions = Conditions(reach, alreadyReported);
    layout = Layout(hierarchy, exposure, reach, conditions, specialisation);
    idleLinks = IdleLinks(program, hierarchy, reach);
    lifetimes = Lifetimes(reach);
  }
  unsharedArrays = UnsharedArrays(reach);
}

void checkBesideErrors(const Program& program, Diagnostics& diagnostics) {
  const Routine* main = program.modules.back()->main;
  if (main == nullptr || program.errorsInStatements != diagnostics.errorCount()) return;
  Hierarchy(program.modules, *program.processClass).check(diagnostics);
  // Reach trusts the modes of what it walks, so only plain calls are followed here.
  std::unordered_set<const Routine*> seen{main};
  for (std::vector<const Routine*> open{main}; !open.empty();) {
    const Routine& caller = *open.back();
    open.pop_back();
    forEachNode(caller.body, [&](const Node& node) {
      const Routine* callee = node.op == Op::Call ? node.symbol->as<Routine>() : nullptr;
      if (callee == nullptr || callee->isForeign || !seen.insert(callee).second) return;
      callee->hasBody ? open.push_back(callee) : reportMissingBody(*callee, node.location, diagnostics);
    });
  }
}

void checkWholeProgram(const Program& program, Diagnostics& diagnostics) {
  // The other steps of linking find no mistakes.
  const Hierarchy hierarchy(program.modules, *program.processClass);
  Reach reach =
      reachFromRoots(program, hierarchy, ExposureToC(program, hierarchy), Extent::Whole, diagnostics);
  addResults(program, reach, Extent::Whole, diagnostics);
  const Conditions conditions(reach, diagnostics);
}

}  // namespace elapse
