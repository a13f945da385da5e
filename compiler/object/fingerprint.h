// Digests that ignore comments, layout and all that is private.
#pragma once

#include "compiler/check/program.h"
#include "compiler/store/digest.h"
#include "compiler/syntax/outline.h"

namespace elapse {

// Of the public preamble as it is written.
Digest preambleDigest(const ModuleSource& source);

// Of the public names and what they stand for. That is more than the preamble's tokens say: a definition may
// have computed a constant, and a routine's heading may give its arguments.
Digest interfaceDigest(const Module& module, const Digest& preamble);

// Of all that code which uses the symbol relies on.
Digest signatureOf(const Symbol& symbol);

}  // namespace elapse
