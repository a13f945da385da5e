#include "compiler/extend/stateless_definitions.h"

#include <algorithm>

#include "compiler/link/runtime_catalog.h"

namespace elapse {
namespace {

bool leavesNoTrace(RuntimeFunction function) {
  using enum RuntimeFunction;
  const RuntimeEffect effect = catalogEntry(function).effect;
  return effect == RuntimeEffect::Pure || effect == RuntimeEffect::Fails || function == el_ask_host ||
         function == el_array_new || function == el_array_release;
}

// Apart from what it calls.
bool isStateless(const Node& node) {
  switch (node.op) {
    case Op::Variable: return node.symbol->as<Variable>()->storage == Storage::Local;
    case Op::Call: return true;
    case Op::Runtime: return leavesNoTrace(runtimeFunctionOf(node));
    case Op::Clock:
    case Op::CallValue:
    case Op::Destroy:
    case Op::NoticeRank:
    case Op::WaitUntil: return false;
    default: return node.symbol == nullptr;
  }
}

bool isStateless(const Definition& definition) {
  std::vector<const Routine*> reached{definition.body};
  bool isSoFar = true;
  for (std::size_t next = 0; isSoFar && next < reached.size(); ++next) {
    const Routine& routine = *reached[next];
    if (!routine.module->isStandardLibrary || !routine.hasBody) return false;
    forEachNode(routine.body, [&](const Node& node) {
      isSoFar = isSoFar && isStateless(node);
      if (node.op == Op::Call && std::ranges::find(reached, node.symbol) == reached.end())
        reached.push_back(node.symbol->as<Routine>());
    });
  }
  return isSoFar;
}

}  // namespace

Jit::Entry StatelessDefinitions::entryOf(const Definition& definition, KeptCode& keptCode,
                                         const Jit::Permission& mayRun) {
  if (!definition.module->isStandardLibrary) return nullptr;
  const auto [entry, isNew] = entries_.try_emplace(&definition);
  if (isNew && isStateless(definition)) {
    if (!jit_) jit_.emplace(program_, Subsystems::Untouched, nativeCode_, noInputs_, diagnostics_);
    entry->second = jit_->compile(definition, keptCode, mayRun);
  }
  return entry->second;
}

}  // namespace elapse
