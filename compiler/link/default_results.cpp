#include "compiler/link/default_results.h"

#include <algorithm>

namespace elapse {
namespace {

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
  if (reach.hasModellersReport()) results.clear();
  return results;
}

}  // namespace elapse
