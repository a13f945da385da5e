#include "compiler/backend/loaded_libraries.h"

#include <dlfcn.h>

#include "compiler/source/sources.h"
#include "runtime/interface.h"

namespace elapse {
namespace {

bool isLinked(const Routine& routine) {
  return routine.foreignLibrary.empty() || NativeCode::fileOf(routine);
}

}  // namespace

std::optional<std::vector<RuntimeSymbol>> LoadedLibraries::resolve(const ForeignNeeds& needs) {
  const std::vector<const Routine*>& routines = needs.routines;
  std::vector<const Routine*> needed;
  for (const Routine* routine : routines) {
    if (isLinked(*routine)) {
      if (find(*routine) == nullptr) needed.push_back(routine);
    } else if (routine->location.file != nullptr) {
      inputs_.note(joinPath(folderOf(routine->location.file->path()), routine->foreignLibrary));
    }
  }
  if (!needed.empty() && !load(needed, needs.facts)) return std::nullopt;

  std::vector<RuntimeSymbol> symbols;
  for (const Routine* routine : routines) {
    if (!isLinked(*routine)) continue;
    symbols.push_back({routine->foreignSymbol.c_str(), find(*routine)});
    if (symbols.back().address != nullptr) continue;
    nativeCode_.reportMissing(*routine);
    return std::nullopt;
  }
  return symbols;
}

void LoadedLibraries::connect() {
  while (!unconnected_.empty()) {
    const auto [connect, disconnect] = unconnected_.front();
    unconnected_.pop_front();
    el_connect(nullptr, connect, disconnect);
  }
}

// The other routines of the same subsystems come too, so that no file is loaded twice with two sets of data.
bool LoadedLibraries::load(const std::vector<const Routine*>& needed, const std::string& facts) {
  std::vector<const Routine*> routines;
  std::vector<std::string> arguments{"-Bsymbolic", "--no-undefined", "--no-as-needed"};
  for (const auto& module : program_.modules) {
    if (std::ranges::find(needed, module.get(), &Routine::module) == needed.end()) continue;
    for (const auto& symbol : module->symbols) {
      const auto* routine = symbol->as<Routine>();
      if (routine == nullptr || !routine->isForeign || !isLinked(*routine)) continue;
      routines.push_back(routine);
      arguments.push_back("--undefined=" + routine->foreignSymbol);
    }
  }
  const auto connectors = nativeCode_.prepare({routines, facts}, inputs_);
  if (!connectors) return false;
  for (const Connector& connector : *connectors) {
    for (const std::string& symbol : {connector.connect, connector.disconnect}) {
      if (!symbol.empty()) arguments.push_back("--undefined=" + symbol);
    }
  }
  const auto bytes = nativeCode_.linkWith(LinkProduct::SharedLibrary, arguments, routines, inputs_);
  if (!bytes) return false;
  MemoryFile file(*bytes);
  void* handle = dlopen(file.path().c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) {
    diagnostics_.error(needed.front()->location, "native-code-unusable",
                       "the native code of `{}` cannot be loaded", needed.front()->name);
    return false;
  }
  libraries_.push_back({std::move(file), {handle, dlclose}});
  for (const Connector& connector : *connectors)
    unconnected_.emplace_back(dlsym(handle, connector.connect.c_str()),
                              dlsym(handle, connector.disconnect.c_str()));
  return true;
}

void* LoadedLibraries::find(const Routine& routine) const {
  for (const auto& [name, address] : runtimeSymbols()) {
    if (routine.foreignSymbol == name) return address;
  }
  for (const Library& library : libraries_) {
    if (void* address = dlsym(library.handle.get(), routine.foreignSymbol.c_str())) return address;
  }
  return nullptr;
}

}  // namespace elapse
