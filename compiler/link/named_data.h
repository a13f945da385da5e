// What a debugger can show by name, in a program that is built with -g.
#pragma once

#include <string>
#include <vector>

#include "compiler/link/reach.h"

namespace elapse {

struct NamedDatum {
  std::string name;
  const Symbol* symbol = nullptr;
  const Class* memberOf = nullptr;
  bool isLibrarys = false;
  bool isListed = false;  // A modeller would look for it among an object's attributes, or the globals.
};

// The main module's come first, and each module's are in the order of their declaration.
std::vector<NamedDatum> namedData(const Program& program);

// One that the modeller wrote, and that does something. It may stand in a routine of a library's making.
bool isModellersStatement(const Node& node);
// Null if the routine has none.
const Node* firstModellersStatement(const Routine& routine);

// The version of the text method `Traced_As` that objects of this class run; null if they have none.
const Routine* traceNamerOf(const Program& program, const Hierarchy& hierarchy, const Class& type);

}  // namespace elapse
