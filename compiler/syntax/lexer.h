#pragma once

#include <cstddef>
#include <string_view>

#include "compiler/source/diagnostics.h"
#include "compiler/source/sources.h"
#include "compiler/syntax/token.h"

namespace elapse::syntax {

struct LexedFile {
  Tokens tokens;
  std::size_t lastColumn = 0;  // From the file's first `last column is K`; 0 without one.
};

// Text beyond `lastColumn` is ignored from the first line on, unless that is 0. A character that the language
// doesn't use becomes a Symbol, since a substitution may yet give it a meaning.
LexedFile lexFile(const SourceFile& file, std::size_t lastColumn, Diagnostics& diagnostics);

}  // namespace elapse::syntax
