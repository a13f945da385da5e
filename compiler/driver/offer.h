#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "compiler/driver/module_cache.h"
#include "compiler/syntax/outline.h"

namespace elapse {

// A module that some file can supply: as source, from the cache, or from an object file.
struct Offer {
  std::string name;
  std::string key;
  std::vector<const SourceFile*> files;  // An object's have no text.
  std::vector<Import> imports;
  std::optional<ModuleSource> source;  // Absent for an object, and while the cache makes lexing needless.
  std::optional<CachedModule> checked;
  bool standsAlone = false;
  std::string objectPath;
  bool isRefused = false;                   // That has been reported.
  std::deque<Offer>* companions = nullptr;  // The offers that came from the same files, this one included.

  // The file in which it was found.
  [[nodiscard]] const std::string& path() const {
    return objectPath.empty() ? files.front()->path() : objectPath;
  }
};

using Offers = std::deque<Offer>;

Offer* findOffer(Offers& offers, const std::string& key);
Offer offerOfSource(ModuleSource source);
Offer offerOfCache(CachedModule cached, std::vector<const SourceFile*> files);
// The module's files are taken to stand beside the object file, as they did when it was made.
Offer offerOfObject(ModuleRecord record, const std::string& objectPath, Sources& sources);

// For messages: "the subsystem `Port`", or "the main module".
std::string describeModule(const std::string& name);

}  // namespace elapse
