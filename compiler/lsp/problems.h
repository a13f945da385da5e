#pragma once

#include "compiler/lsp/glossary.h"
#include "compiler/source/diagnostics.h"

namespace elapse::lsp {

// Files each diagnostic under the modeller's own source, once. From number `firstDoubtful` on, declarations
// were missing, so those that only say that something is unknown are left out.
void addProblems(const Diagnostics& diagnostics, std::size_t firstDoubtful, Glossary& glossary,
                 Analysis& analysis);

// An error in an import keeps definitions from running, which the document should not hide.
void markFaultyImports(const Record& record, Glossary& glossary, Analysis& analysis);

}  // namespace elapse::lsp
