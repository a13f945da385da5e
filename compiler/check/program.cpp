#include "compiler/check/program.h"

#include <algorithm>

namespace elapse {

bool Class::descendsFrom(const Class& ancestor) const {
  // A work list, since a ladder of diamonds would take recursion exponential time.
  std::vector<const Class*> reached{this};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    if (reached[next] == &ancestor) return true;
    for (const Class* parent : reached[next]->parents) {
      if (std::find(reached.begin(), reached.end(), parent) == reached.end()) reached.push_back(parent);
    }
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
