#pragma once

#include "compiler/source/diagnostics.h"
#include "compiler/syntax/phrase.h"

namespace elapse::syntax {

// Builds the blocks of a routine, and reports markers that are missing or stray.
ast::Block nest(Phrases phrases, Diagnostics& diagnostics);

// For each phrase, whether it is an `else` or `otherwise` that also closes its `if`.
std::vector<bool> findClosingElses(const Phrases& phrases);

}  // namespace elapse::syntax
