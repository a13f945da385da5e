#include "compiler/check/program.h"

#include <algorithm>
#include <array>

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
  // Most families are small enough to be searched without allocating, and without looking for repeats.
  std::array<const Class*, 32> near;
  near[0] = this;
  std::size_t count = 1;
  for (std::size_t next = 0; next < count; ++next) {
    if (near[next] == &ancestor) return true;
    if (count + near[next]->parents.size() > near.size())
      return std::ranges::count(lineage(), &ancestor) != 0;
    for (const Class* parent : near[next]->parents) near[count++] = parent;
  }
  return false;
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
