#pragma once

#include <functional>

#include "compiler/command/options.h"
#include "compiler/lsp/analysis.h"
#include "compiler/lsp/documents.h"
#include "compiler/store/installation.h"

namespace elapse::lsp {

struct Assignment {
  std::string document;  // Its resolved path.
  Options options;       // Its `files` are the document and those that belong with it.
  const Documents& documents;
  const Installation& installation;
};

// Checks the files, which may run anything that a trusted definition can do; so it needs a process of its
// own. `deliver` must end that process. It is also called when foreign code crashes, with what is known by
// then.
[[noreturn]] void analyse(const Assignment& assignment, const std::function<void(const Analysis&)>& deliver);

}  // namespace elapse::lsp
