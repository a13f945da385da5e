// The arguments of an assembly's entities and listeners.
#pragma once

#include "compiler/import/java_tree.h"

namespace elapse::viskit {

// The Java that Viskit would write for the element's TerminalParameter, MultiParameter and FactoryParameter
// children. Their notes are added to `notes`.
std::vector<Expr> argumentsOf(const Element& element, std::vector<std::string>& notes);

}  // namespace elapse::viskit
