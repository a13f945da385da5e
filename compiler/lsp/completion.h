#pragma once

#include <functional>
#include <set>

#include "compiler/lsp/presentation.h"

namespace elapse::lsp {

struct CompletionRequest {
  const Analysis& analysis;
  std::string_view text;  // Of the document.
  Position position;
  bool usesSnippets = false;
  std::function<std::set<std::string>()> importable;
};

json::Value completionsFor(const CompletionRequest& request);

}  // namespace elapse::lsp
