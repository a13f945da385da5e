// The classes of a program, with all that its modules add to them: attributes, overrides, hooks and
// collectors.
#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "compiler/check/program.h"
#include "compiler/source/diagnostics.h"

namespace elapse {

using Classes = std::vector<const Class*>;
using Hooks = std::vector<const Hook*>;

// The method that Dispatch names for `method`.
inline const Routine& firstDeclared(const Routine& method) {
  return method.overrides != nullptr ? *method.overrides : method;
}

// How its own module names it; null for what the compiler or an expansion made for itself.
const Binding* bindingOf(const Symbol& symbol);

class Hierarchy {
 public:
  Hierarchy(std::span<const std::unique_ptr<Module>> modules, const Class& processClass);

  // Reports ambiguous overrides, and more classes than a reference can tell apart.
  void check(Diagnostics& diagnostics) const;
  // Takes in a collector of a module that is still being checked.
  void addCollector(const Collector& collector) { collectors_[collector.subject].push_back(&collector); }

  [[nodiscard]] bool knows(const Class& type) const { return facts_.contains(&type); }
  // Parents first.
  [[nodiscard]] const Classes& all() const { return ordered_; }
  // Those that can have objects of their own, by number.
  [[nodiscard]] const Classes& concrete() const { return concrete_; }
  [[nodiscard]] std::int64_t numberOf(const Class& type) const { return factsOf(type).number; }
  [[nodiscard]] std::int32_t rankOf(const Class& notice) const { return factsOf(notice).rank; }
  // Both include the class itself. Ancestors come parents first; descendants are concrete, and by number.
  [[nodiscard]] const Classes& ancestorsOf(const Class& type) const { return factsOf(type).ancestors; }
  [[nodiscard]] const Classes& descendantsOf(const Class& type) const { return factsOf(type).descendants; }
  [[nodiscard]] bool descends(const Class& type, const Class& ancestor) const;
  // Without inherited ones.
  [[nodiscard]] const std::vector<const Variable*>& attributesOf(const Class& type) const {
    return factsOf(type).attributes;
  }

  // The version of `method` that an object of class `type` runs.
  [[nodiscard]] const Routine& versionOf(const Routine& method, const Class& type) const;

  [[nodiscard]] const Hooks& hooksOn(const Symbol& subject, HookEvent event) const;
  // The hooks that every object of the class gets, parents first.
  [[nodiscard]] Hooks inheritedHooks(const Class& type, HookEvent event) const;
  // The hooks that an Op::Hooks may run.
  [[nodiscard]] const Hooks& hooksFor(const Node& node) const;
  [[nodiscard]] const std::vector<const Collector*>& collectorsOf(const Variable& subject) const;

 private:
  struct Facts {
    std::size_t position = 0;  // In `ordered_`.
    std::int64_t number = 0;
    std::int32_t rank = 0;
    Classes ancestors;
    Classes descendants;
    std::vector<const Variable*> attributes;
    std::map<const Routine*, const Routine*> overrides;
    std::vector<const Routine*> overridesInOrder;
  };
  using HookKey = std::pair<const Symbol*, HookEvent>;

  void order(const Classes& declared);
  void number(const Class& processClass);
  void rank(std::span<const std::unique_ptr<Module>> modules, const Classes& declared);
  void gather(const Symbol& symbol);
  void sortParentsFirst(Classes& classes) const;
  void checkOverrides(const Class& type, Diagnostics& diagnostics) const;
  [[nodiscard]] const Facts& factsOf(const Class& type) const;

  std::unordered_map<const Class*, Facts> facts_;
  Facts noFacts_;
  Classes ordered_;
  Classes concrete_;
  std::map<HookKey, Hooks> hooks_;
  mutable std::map<HookKey, Hooks> relatedHooks_;
  std::unordered_map<const Variable*, std::vector<const Collector*>> collectors_;
};

}  // namespace elapse
