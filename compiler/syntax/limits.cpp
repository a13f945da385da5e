#include "compiler/syntax/limits.h"

namespace elapse::syntax {

void report(const LimitPassed& limit, Diagnostics& diagnostics) {
  const Location where = limit.location;
  switch (limit.kind) {
    case LimitPassed::Kind::PhraseLength:
      diagnostics
          .error(where, "statement-too-long", "this statement passes the limit of {} words and symbols",
                 kMaxPhraseTokens)
          .hint("divide it into several statements");
      break;
    case LimitPassed::Kind::ExpressionDepth:
      diagnostics
          .error(where, "expression-too-deep",
                 "this expression is nested too deeply; the limit is {} parentheses", kMaxExpressionDepth)
          .hint("keep its inner parts in variables");
      break;
    case LimitPassed::Kind::BlockDepth:
      diagnostics.error(where, "block-too-deep", "blocks are nested past the limit of {}", kMaxBlockDepth)
          .hint("move the inner blocks into a routine, or use `select` for a long chain of `else if`");
      break;
    case LimitPassed::Kind::UseDepth:
      diagnostics
          .error(where, "use-too-deep", "defined statements and macros are nested past the limit of {}",
                 kMaxUseDepth)
          .hint("move the inner ones into a routine");
      break;
    case LimitPassed::Kind::Substitution:
      diagnostics
          .error(where, "substitution-too-large",
                 "substitution passes the limit of {} words, or of {} levels", kMaxSubstitutedTokens,
                 kMaxSubstitutionDepth)
          .hint("use a routine in place of a `substitute` or `define ... to mean` that is repeated so often");
      break;
    case LimitPassed::Kind::Errors:
      diagnostics
          .error(where, "too-many-errors", "the rest is not read, after {} mistakes of syntax",
                 kMaxSyntaxErrors)
          .hint("check that this file holds a model's source");
      break;
  }
}

}  // namespace elapse::syntax
