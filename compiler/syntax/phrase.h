// A routine's text as a flat list, before its blocks are nested.
#pragma once

#include <cstdint>
#include <deque>
#include <string_view>

#include "compiler/syntax/ast.h"

namespace elapse::syntax {

enum class Marker : std::uint8_t {
  None,  // A simple statement.
  If,
  ThenIf,
  Else,
  EndIf,
  Select,
  Case,
  Default,
  EndSelect,
  Loop,
  AlsoLoop,
  Do,
  EndLoop,
  Fork,
  EndFork,
  Protect,
  Finally,
  EndProtect,
  Closure,
  EndClosure,
  Section,
  End,
};

// The marker that a phrase starting with `word` is. A closure, which starts with `let`, is not told here.
Marker markerOf(std::string_view word);
// The marker that opens the block which `marker` opens, divides or closes; None if it does none of these.
Marker openerOf(Marker marker);
bool isCloser(Marker marker);
// Whether `marker` divides or closes a block, so that no statement starts with it.
inline bool isInner(Marker marker) { return openerOf(marker) != Marker::None && openerOf(marker) != marker; }

struct Phrase {
  Marker marker = Marker::None;
  std::string_view word;  // Its first, as written.
  std::uint16_t indent = 0;
  bool startsLine = false;
  bool isBroken = false;      // Its mistake was reported, and only its marker counts.
  bool mayOpenBlock = false;  // It is broken, and not even its first word is known.
  ast::Stmt statement;        // Of a marker, the heading without its blocks.
};
using Phrases = std::deque<Phrase>;

}  // namespace elapse::syntax
