// Writes the routines that link and unlink the members of a set. They are ordinary assignments, so
// statistics, `wait until` and write hooks see them. Their callers have checked the member and the owner.
#pragma once

#include "compiler/check/build.h"

namespace elapse {

// The arguments that name one owner: its object, if it has one, and then its subscripts.
std::vector<Type> ownerArguments(const Ownership& ownership);
Node ownerAttribute(const Variable& attribute, const build::Nodes& owner, const std::string& spelling);
Node memberAttribute(const Variable& attribute, Node member, const std::string& spelling);
// The same, for a member that came from the set's own links.
Node linkedAttribute(const Variable& attribute, Node member);

void writeFileRoutine(const Ownership& ownership, Routine& routine);
void writeRemoveRoutine(const Ownership& ownership, Routine& routine);

}  // namespace elapse
