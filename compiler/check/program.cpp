#include "compiler/check/program.h"

#include <algorithm>

namespace elapse {

std::vector<const Class*> Class::lineage() const {
  // A work list, since a ladder of diamonds would take recursion exponential time.
  std::vector<const Class*> reached{this};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const Class* parent : reached[next]->parents) {
      if (std::ranges::find(reached, parent) == reached.end()) reached.push_back(parent);
    }
  }
  return reached;
}

bool Class::descendsFrom(const Class& ancestor) const {
  // Most classes have a short line of single parents. The bound also ends a cycle that is yet to be reported.
  constexpr int kShortLine = 16;
  const Class* next = this;
  for (int step = 0; step < kShortLine && next != &ancestor && next->parents.size() == 1; ++step)
    next = next->parents.front();
  if (next == &ancestor || next->parents.empty()) return next == &ancestor;
  const std::vector<const Class*> reached = next->lineage();
  return std::ranges::find(reached, &ancestor) != reached.end();
}

Program::Program() {
  Module& library = *modules.emplace_back(std::make_unique<Module>());
  library.name = library.key = "library.m";
  auto& process = library.make<Class>("process", {});
  process.classKind = ClassKind::Process;
  processClass = &process;
  auto& ofObject = library.make<Class>("process of an object", {});
  ofObject.classKind = ClassKind::Process;
  ofObject.parents = {&process};
  auto& object = library.make<Variable>("object", {});
  object.storage = Storage::Attribute;
  object.type = kPointerType;
  object.owner = &ofObject;
  processObject = &object;
}

const Module* Program::find(const std::string& key) const {
  for (const auto& module : modules) {
    if (module->key == key) return module.get();
  }
  return nullptr;
}

}  // namespace elapse
