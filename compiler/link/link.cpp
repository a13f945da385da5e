#include "compiler/link/link.h"

#include "compiler/link/default_results.h"

namespace elapse {
namespace {

std::span<const std::unique_ptr<Module>> finishedModules(const Program& program, Extent extent) {
  return std::span(program.modules).first(program.modules.size() - (extent == Extent::Open ? 1 : 0));
}

Reach reachFromRoots(const Program& program, const Hierarchy& hierarchy, Extent extent,
                     Diagnostics& diagnostics) {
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
  for (const Result* result : defaultResults(program, reach)) reach.addRoot(*result->collector, diagnostics);
  if (extent == Extent::Inspected) reach.keepForDebugger(program);
  return reach;
}

}  // namespace

LinkedProgram::LinkedProgram(const Program& checked, Extent extent, Diagnostics& diagnostics)
    : program(checked),
      hierarchy(finishedModules(program, extent), *program.processClass),
      reach(reachFromRoots(program, hierarchy, extent, diagnostics)),
      calls(reach),
      conditions(reach, diagnostics),
      layout(hierarchy, reach, conditions) {}

void LinkedProgram::simplify(Extent extent) {
  if (extent != Extent::Inspected) idleLinks = IdleLinks(program, hierarchy, reach);
  unsharedArrays = UnsharedArrays(reach);
}

void checkWholeProgram(const Program& program, Diagnostics& diagnostics) {
  const LinkedProgram linked(program, Extent::Whole, diagnostics);
}

}  // namespace elapse
