// Shows the parts of an analysis in the protocol's terms.
#pragma once

#include "compiler/lsp/protocol.h"

namespace elapse::lsp {

// What the editor has said that it understands.
struct Abilities {
  bool markdown = false;
  bool snippets = false;
  bool nestedSymbols = false;

  static Abilities of(const json::Value& initializeParams);
};

json::Value diagnosticOf(const Problem& problem, const Analysis& analysis, const Documents& documents);
json::Value hoverOf(const Word& word, const Analysis& analysis, const Abilities& abilities);
json::Value outlineOf(const Analysis& analysis, const Documents& documents, const Abilities& abilities);
json::Value tokenLegend();
json::Value tokensOf(const Analysis& analysis);
int completionKindOf(Role role);

}  // namespace elapse::lsp
