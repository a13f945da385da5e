// Gives each symbol its entry among the meanings of an analysis, and each file its number.
#pragma once

#include <functional>
#include <unordered_map>

#include "compiler/lsp/analysis.h"
#include "compiler/lsp/record.h"

namespace elapse::lsp {

// The meanings that each case-folded word may have in one file, the likeliest first.
using Vocabulary = std::unordered_map<std::string, std::vector<std::uint32_t>>;

class Glossary {
 public:
  using FileTest = std::function<bool(const SourceFile&)>;

  Glossary(Analysis& analysis, const Program& program, const Record& record, FileTest isStandard);

  std::uint32_t numberOf(const SourceFile& file);
  // Of the use, if `location` is in an expansion.
  Span spanOf(Location location);

  // Unless that declaration has it already.
  std::uint32_t add(Meaning meaning, Location declaration);
  std::uint32_t meaningOf(const Symbol& symbol);
  // kNone if the program has no such subsystem.
  std::uint32_t subsystem(const std::string& key);
  std::uint32_t substitution(const std::string& word, const Tokens& replacement, Location location);
  // All that the modules in `file` can name, but for locals.
  Vocabulary vocabularyOf(const SourceFile& file);

  Meaning& operator[](std::uint32_t meaning) { return analysis_.meanings[meaning]; }

 private:
  void addModule(const Module& module, bool isOwn, Vocabulary& vocabulary);
  void noteBodies();
  void noteRelatives(const Symbol& symbol);

  Analysis& analysis_;
  const Program& program_;
  const Record& record_;
  FileTest isStandard_;
  std::unordered_map<const SourceFile*, std::uint32_t> files_;
  std::unordered_map<const Symbol*, const Binding*> bindings_;
  std::unordered_map<const Symbol*, const Symbol*> relatives_;  // To the head of the family.
  std::unordered_map<const Symbol*, std::uint32_t> bySymbol_;
  // The checker may make several symbols of one declaration, as for an entity type and its variable.
  std::map<std::pair<Spot, std::string>, std::uint32_t> byDeclaration_;
  std::vector<std::uint32_t> builtins_;
};

}  // namespace elapse::lsp
