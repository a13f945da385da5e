// The classes whose objects C can see. It follows from declarations alone, so that no change to a routine can
// outdate a header.
#pragma once

#include <unordered_set>

#include "compiler/link/hierarchy.h"

namespace elapse {

class ExposureToC {
 public:
  enum class Access : std::uint8_t {
    Direct,
    ByCallback,  // An assignment has more to do than to store.
    ReadOnly,
  };
  struct Field {
    const Variable* attribute;
    Access access;
  };

  ExposureToC(const Program& program, const Hierarchy& hierarchy);

  // All that are declared, whether or not they are reached.
  [[nodiscard]] const std::vector<const Routine*>& routines() const { return routines_; }
  // Those that get a struct, parents first.
  [[nodiscard]] const Classes& classes() const { return classes_; }
  // The attributes in the struct, inherited ones first.
  [[nodiscard]] std::vector<Field> fieldsOf(const Class& type) const;
  // Whether the class's layout could move an attribute that C sees.
  [[nodiscard]] bool bearsOnStructs(const Class& type) const { return related_.contains(&type); }

 private:
  void show(Type type);
  void relate();
  [[nodiscard]] bool isShown(const Variable& attribute) const;
  [[nodiscard]] Access accessTo(const Variable& attribute) const;

  const Hierarchy* hierarchy_;
  const Class* processClass_;
  std::vector<const Routine*> routines_;
  std::unordered_set<const Module*> callers_;  // Modules that declare foreign routines.
  Classes classes_;
  std::unordered_set<const Class*> shown_, related_;
};

}  // namespace elapse
