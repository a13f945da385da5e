#pragma once

#include "compiler/check/observer.h"

namespace elapse {

struct Offer;

// What an editor changes about a compilation.
class Editor : public Observer {
 public:
  // Null if the file on disk holds.
  [[nodiscard]] virtual const std::string* unsavedText(const std::string& path) const = 0;
  // Such a file is observed while it is checked, and so it bypasses the cache.
  [[nodiscard]] virtual bool follows(const SourceFile& file) const = 0;
  // Called for each module, before it joins the program.
  virtual void noteOffer(const Offer& offer, bool hasAllImports) = 0;
  // Asked of every routine that a definition's body could reach, before any of them runs.
  virtual bool mayRun(const Routine& routine) = 0;
  // Whether `mayRun` has said no, after which a module without errors may still lack parts.
  [[nodiscard]] virtual bool hasRefused() const = 0;
  // As ExpanderSettings::abandon.
  [[noreturn]] virtual void abandon() = 0;
};

}  // namespace elapse
