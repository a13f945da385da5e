#pragma once

#include "compiler/check/transcript.h"
#include "compiler/command/options.h"
#include "compiler/driver/editor.h"
#include "compiler/source/sources.h"
#include "compiler/store/cache.h"
#include "compiler/store/inputs.h"
#include "compiler/store/installation.h"

namespace elapse {

// What the steps of one command share.
struct Workspace {
  const Options& options;
  const Installation& installation;
  Cache cache = Cache::fromEnvironment();
  Sources sources = {};
  Diagnostics diagnostics = {};
  Inputs inputs = {};
  Program program = {};
  std::unique_ptr<Transcript> transcript =
      options.product == Product::Expanded ? std::make_unique<Transcript>() : nullptr;
  Editor* editor = nullptr;

  [[nodiscard]] bool isFollowed(const SourceFile& file) const {
    return editor != nullptr && editor->follows(file);
  }
  [[nodiscard]] bool hasErrors() const { return diagnostics.errorCount() > 0; }
  [[nodiscard]] std::string messages() const { return diagnostics.render(options.showsIds); }
};

}  // namespace elapse
