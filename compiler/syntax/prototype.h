#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/syntax/token.h"

namespace elapse {

enum class DefinitionKind : std::uint8_t { Statement, Macro, Declaration };

enum class SlotKind : std::uint8_t {
  Expression,
  Typed,  // An expression of the mode or class `Slot::modeName`.
  Condition,
  Variable,
  Name,
  Number,
  Text,
  Statements,
  Mode,
  Declarations,
  Choice,
};

struct Slot {
  Token name;
  SlotKind kind = SlotKind::Expression;
  Token modeName;
  bool isRepeated = false;
};

struct PrototypePart {
  enum class Kind : std::uint8_t { Literal, Slot, Sequence, Optional, Choice, Repetition, CommaRepetition };
  Kind kind = Kind::Sequence;
  std::string word;  // Of a Literal, case folded.
  int slot = -1;     // Of a Slot, or of a Choice that keeps its word.
  std::vector<PrototypePart> parts;
};

struct Prototype {
  DefinitionKind kind = DefinitionKind::Statement;
  Location location;
  std::string firstWord;  // Case folded.
  std::string spelling;   // For messages.
  PrototypePart pattern;
  std::vector<Slot> slots;
};

// What one use gave each slot: one entry, or one for each pass of its repetition. An absent part gives an
// empty entry, so the slots of one repetition stay in step; an absent repetition gives none.
struct Match {
  const Prototype* prototype = nullptr;
  std::vector<std::vector<Tokens>> slots;
  std::vector<Location> words = {};  // Where the prototype's own words stand.
};

// A use of a definition. It has several matches when they tie; the modes of the slots then decide.
struct Use {
  Token first;
  std::vector<Match> matches;
};

// The text between `expand` and `endexpand`.
struct Template {
  struct Piece {
    // With no tokens, a hole: `#Name` or `#(E)`, numbered in the order of ast::Expand::holes.
    Tokens tokens;
    int hole = -1;
    Location location;
    bool startsLine = false;
  };
  std::vector<Piece> pieces;  // `##` has become `#` here.
};

}  // namespace elapse
