#pragma once

#include <map>
#include <string>
#include <vector>

#include "compiler/driver/finder.h"
#include "compiler/extend/jit_expander.h"
#include "compiler/object/module_table.h"

namespace elapse {

// Fills the workspace's program with the named modules and all that they import, each after its imports.
class Loader {
 public:
  Loader(Workspace& workspace, Finder& finder, NativeCode& nativeCode);

  // Leaves each sound module's record in its offer; the main module's only if an object file is wanted.
  void loadAll();

 private:
  struct Loaded {
    const Offer* offer = nullptr;
    const Module* module = nullptr;  // Null if it could not even be checked.
    bool isSound = false;            // Neither it nor what it imports has errors.
  };

  struct Imports {
    std::vector<Module::Import> modules;
    bool areComplete = true;
    bool areSound = true;
  };

  const Loaded& load(Offer& offer);
  Imports loadImports(const Offer& importer);
  const Loaded* loadImport(const ast::Name& subsystem, const Offer& importer);
  [[nodiscard]] bool reportsCycle(const ast::Name& subsystem) const;
  Loaded bringIn(Offer& offer, Imports imports);
  Loaded check(Offer& offer, Imports imports);
  void refuse(const Offer& object, const Misfit& misfit);

  Workspace& workspace_;
  Finder& finder_;
  NativeCode& nativeCode_;
  ExpanderSettings expanderSettings_;
  StatelessDefinitions stateless_;
  KeptCode::Objects generatedCode_;
  ModuleTable table_;
  std::map<std::string, Loaded> loaded_;
  std::vector<const Offer*> importers_;  // Those whose imports are being loaded, outermost first.
  bool isProgramSound_ = true;
};

}  // namespace elapse
