#pragma once

#include <set>

#include "compiler/lsp/analysis.h"

namespace elapse::lsp {

// The word of the document at the cursor, or just before it. Null unless it has a meaning.
const Word* wordAt(const Analysis& analysis, Position position);

// Gathers the references to one declaration, from any number of analyses.
class References {
 public:
  using Places = std::set<std::pair<std::string, Range>>;  // With resolved paths.

  References(const Analysis& analysis, const Word& word, bool includesDeclaration);

  void addFrom(const Analysis& analysis);
  // Whether that file's references are all in.
  [[nodiscard]] bool covers(const std::string& path) const { return covered_.contains(path); }
  [[nodiscard]] const Meaning& subject() const { return subject_; }
  [[nodiscard]] const Places& places() const { return places_; }

 private:
  const Meaning& subject_;
  std::string home_;  // The file that declares it.
  bool includesDeclaration_;
  std::set<std::string> covered_;
  Places places_;
};

}  // namespace elapse::lsp
