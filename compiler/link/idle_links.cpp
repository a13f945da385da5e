#include "compiler/link/idle_links.h"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "compiler/link/runtime_catalog.h"

namespace elapse {
namespace {

using Variables = std::unordered_set<const Variable*>;

// Making and releasing an array shows nothing of what is in it.
bool onlyManagesFirstOperand(const Node& node) {
  const bool manages =
      node.op == Op::Assign || node.op == Op::IsA ||
      (node.op == Op::Runtime && runtimeFunctionOf(node) == RuntimeFunction::el_array_release);
  return manages && node.operands.front().type.isArray();
}

void noteLinksSeen(const Node& node, bool isManaged, Variables& seen) {
  if (node.op == Op::Variable && !isManaged) {
    if (const auto* variable = node.symbol->as<Variable>(); variable->isKeptBySet) seen.insert(variable);
  }
  const bool managesFirst = node.op == Op::Element ? isManaged : onlyManagesFirstOperand(node);
  for (const Node& operand : node.operands) {
    noteLinksSeen(operand, managesFirst && &operand == &node.operands.front(), seen);
  }
}

}  // namespace

IdleLinks::IdleLinks(const Program& program, const Hierarchy& hierarchy, const Reach& reach) {
  std::unordered_map<const Set*, std::vector<const Variable*>> linksOfSets;
  std::unordered_set<const Routine*> keepers;
  for (const auto& module : program.modules) {
    for (const auto& symbol : module->symbols) {
      const auto* ownership = symbol->as<Ownership>();
      // A ranked set needs its order to know which members to compare.
      if (ownership == nullptr || ownership->set == nullptr || ownership->set->precedes != nullptr) continue;
      std::vector<const Variable*>& links = linksOfSets[ownership->set];
      if (links.empty()) links = {ownership->set->predecessor, ownership->set->successor};
      links.insert(links.end(), {ownership->first, ownership->last});
      keepers.insert({ownership->file, ownership->remove});
    }
  }
  Variables seen(reach.roots().attributes.begin(), reach.roots().attributes.end());
  for (const Routine* routine : reach.routines()) {
    if (!keepers.contains(routine)) noteLinksSeen(reach.bodyOf(*routine), false, seen);
  }
  const auto isSeen = [&](const Variable* link) {
    return seen.contains(link) || !hierarchy.collectorsOf(*link).empty() ||
           !hierarchy.hooksOn(*link, HookEvent::Changing).empty();
  };
  for (const auto& [set, links] : linksOfSets) {
    if (std::ranges::none_of(links, isSeen)) links_.insert(links.begin(), links.end());
  }
}

bool IdleLinks::include(const Node& place) const {
  return !place.type.isArray() && links_.contains(rootOf(place));
}

}  // namespace elapse
