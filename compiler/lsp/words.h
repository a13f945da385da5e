#pragma once

#include "compiler/lsp/glossary.h"

namespace elapse::lsp {

// Whether the language itself uses the word. That doesn't reserve it.
bool isKeyword(const std::string& folded);

// Says what each token and comment of a file is, and adds what it declares to its sections. The checker's
// word holds. Where that never came, as in a broken statement or a template, a word is taken by its spelling.
void readWords(const SourceFile& file, const Tokens& tokens, const Record& record, Glossary& glossary,
               AnalysedFile& into);

}  // namespace elapse::lsp
