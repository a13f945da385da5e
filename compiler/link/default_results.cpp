#include "compiler/link/default_results.h"

#include <algorithm>

#include "compiler/link/runtime_catalog.h"

namespace elapse {
namespace {

bool reportsForModel(const Routine* routine) {
  if (!routine->module->name.empty()) return false;
  bool reports = false;
  forEachNode(routine->body, [&reports](const Node& node) {
    if (node.op != Op::Runtime || node.location.via != nullptr) return;
    const RuntimeFunction function = runtimeFunctionOf(node);
    reports =
        reports || function == RuntimeFunction::el_report || function == RuntimeFunction::el_report_histogram;
  });
  return reports;
}

// Such as the count that a library's definition keeps beside the modeller's percentile.
bool isInsideLibraryExpansion(const Program& program, const Result& result) {
  const Module* author = result.location.via != nullptr ? program.find(result.location.via->home) : nullptr;
  return author != nullptr && author->isStandardLibrary;
}

}  // namespace

std::vector<const Result*> globalResults(const Program& program, const Reach& reach) {
  std::vector<const Result*> results;
  for (const auto& module : program.modules) {
    for (const auto& symbol : module->symbols) {
      const auto* result = symbol->as<Result>();
      if (result == nullptr || result->collector->subject->storage != Storage::Global) continue;
      if (isInsideLibraryExpansion(program, *result)) continue;
      if (module->name.empty() || reach.touches(*module)) results.push_back(result);
    }
  }
  return results;
}

std::vector<const Result*> defaultResults(const Program& program, const Reach& reach) {
  std::vector<const Result*> results = globalResults(program, reach);
  if (!results.empty() && std::ranges::any_of(reach.routines(), reportsForModel)) results.clear();
  return results;
}

}  // namespace elapse
