// The inside of a Dialect.
#pragma once

#include <array>
#include <bitset>
#include <deque>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "compiler/syntax/parser.h"
#include "compiler/syntax/pattern.h"
#include "compiler/syntax/phrase_parser.h"
#include "compiler/syntax/recognizer.h"

namespace elapse {

struct Dialect::State {
  struct Entry {
    const Prototype* prototype;
    std::vector<std::string> homes;  // The modules whose expansions may use it.
    bool isPublic = true;
    mutable std::optional<syntax::Pattern> compiled = {};  // A module uses few of those that it imports.

    [[nodiscard]] const syntax::Pattern& pattern() const {
      return compiled ? *compiled : compiled.emplace(*prototype);
    }
    [[nodiscard]] bool isVisibleTo(const Token& firstWord) const;
  };
  using Entries = std::deque<Entry>;

  // The definitions of a kind that start with `word`, or null.
  [[nodiscard]] const Entries* find(DefinitionKind kind, const std::string& word) const {
    return sieves[static_cast<std::size_t>(kind)][meshOf(word)] ? search(kind, word) : nullptr;
  }
  [[nodiscard]] const Entries* search(DefinitionKind kind, const std::string& word) const;
  // A hash that is much cheaper than the table's. Every word is looked up many times, and few are there.
  static std::uint8_t meshOf(const std::string& word) {
    return word.empty() ? 0 : static_cast<std::uint8_t>(word.front() * 37 + word.back() * 11 + word.size());
  }
  [[nodiscard]] const Tokens* replacementOf(const std::string& word) const;
  [[nodiscard]] bool hasMacros() const {
    return !definitions[static_cast<std::size_t>(DefinitionKind::Macro)].empty();
  }
  // Notes the arrays among them whose elements could be mistaken for the start of a test.
  void noteVariables(const ast::DefineVariables& define);
  void noteConstants(const ast::DefineConstants& define);
  [[nodiscard]] bool mayNameConstant(const Token& word) const;

  std::array<std::unordered_map<std::string, Entries>, 3> definitions;  // By DefinitionKind.
  std::array<std::bitset<256>, 3> sieves;
  std::vector<Substitution> substitutions;
  std::unordered_map<std::string, std::size_t> latestSubstitution;
  std::unordered_set<std::string> arraysNamedAsTests;  // Among `if`, `while` and `until`.
  std::unordered_set<std::string> constants;
  std::unordered_set<std::string> foreignConstants;  // Those that only an expansion can see.

  // These are costly to make, so all the parsers of a module share them.
  syntax::Recognizer recognizer;
  syntax::PhraseParser phraseParser;
};

}  // namespace elapse
