#pragma once

#include <optional>

#include "compiler/source/diagnostics.h"
#include "compiler/syntax/limits.h"
#include "compiler/syntax/prototype.h"

namespace elapse::syntax {

// The `definition` that ends the prototype at `at`. `words` is a Words or a TokenBuffer.
template <class Source>
std::optional<std::size_t> findPrototypeEnd(Source& words, std::size_t at) {
  for (std::size_t end = at + 1; end < at + kMaxPrototypeTokens && !words.isEnd(end); ++end) {
    if (words.is(end, "definition") && !words.is(end - 1, "#")) return end;
    // A prototype may hold `end`, but here the next definition has begun.
    const bool startsAnother =
        words.is(end, "statement") || words.is(end, "macro") || words.is(end, "declaration");
    if (startsAnother && words.is(end - 1, "end") && !words.is(end + 1, "definition")) break;
  }
  return std::nullopt;
}

// `tokens` run from `statement`, `macro` or `declaration` up to and including `definition`. Nothing if the
// notation is faulty, which is then reported.
std::optional<Prototype> readPrototype(const Tokens& tokens, Diagnostics& diagnostics);

}  // namespace elapse::syntax
