// Hears what the checker takes the source to mean, on behalf of an editor. A command has none.
#pragma once

#include "compiler/check/program.h"

namespace elapse {

class Observer {
 public:
  virtual ~Observer() = default;

  // The checker may try several meanings; the last one holds. A local may not outlive the call.
  virtual void noteName(const ast::Name& name, const Symbol& symbol) = 0;
  virtual void noteUse(const Match& match, const Definition& definition) = 0;
  // `routine` is null if the heading was refused.
  virtual void noteRoutine(const ast::Routine& syntax, Location heading, const Routine* routine) = 0;

  // Names::isIncomplete, handed on from each module to the next.
  bool isIncomplete = false;
};

}  // namespace elapse
