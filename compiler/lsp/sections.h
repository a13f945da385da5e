#pragma once

#include "compiler/lsp/glossary.h"

namespace elapse::lsp {

// The parts of a file that hold others: its preambles, classes, routines, definitions, and the uses of
// declarations that take several lines. One whose `end` is missing lasts until the next.
std::vector<Section> findBlocks(const SourceFile& file, const Tokens& tokens, const Record& record,
                                const Program& program);

// Each before those within it.
void sortSections(std::vector<Section>& sections);

}  // namespace elapse::lsp
