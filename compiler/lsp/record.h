// What the checker said while it worked. It points into the checked program.
#pragma once

#include <map>
#include <tuple>

#include "compiler/check/observer.h"
#include "compiler/lsp/positions.h"
#include "compiler/syntax/outline.h"

namespace elapse::lsp {

using Spot = std::tuple<const SourceFile*, std::uint32_t, std::uint16_t>;
inline Spot spotOf(Location location) { return {location.file, location.line, location.column}; }

// Whether the modeller's own source has `name` at `location`.
bool isSpelledAt(std::string_view name, Location location);

struct Record {
  struct UsedWord {
    const Definition* definition = nullptr;
    bool isFirst = false;
  };
  struct Stretch {
    Location first;
    Location last;
  };
  struct WrittenRoutine {
    std::string title;
    const Routine* routine = nullptr;
    Location name;
    Stretch extent;  // With no `last` if the `end` is missing.
  };
  struct WrittenModule {
    std::string name;
    std::vector<const SourceFile*> files;
    std::vector<Import> imports;
    std::vector<std::pair<std::string, Stretch>> preambles = {};
  };

  void addName(const ast::Name& name, const Symbol& symbol);
  void addUse(const Match& match, const Definition& definition);
  void addRoutine(const ast::Routine& syntax, Location heading, const Routine* routine);

  std::map<Spot, const Symbol*> names;
  std::map<Spot, UsedWord> usedWords;
  std::set<Spot> operands;  // The words in slots that take a value or a name.
  std::vector<Stretch> declarationUses;
  std::vector<WrittenRoutine> routines;
  std::set<Spot> arguments;
  std::map<std::string, WrittenModule> modules;  // By key.

 private:
  const Symbol& lasting(const Symbol& symbol);
  void addOperands(const Match& match);

  std::map<std::pair<Spot, std::string>, Variable> locals_;
};

}  // namespace elapse::lsp
