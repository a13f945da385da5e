// Places in a text as the protocol counts them: lines from 0, and columns in UTF-16 units from 0.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

#include "compiler/source/location.h"
#include "compiler/store/archive.h"

namespace elapse::lsp {

struct Position {
  std::uint32_t line = 0;
  std::uint32_t character = 0;

  auto operator<=>(const Position&) const = default;
  friend void fields(auto& archive, Is<Position> auto& self) { archive(self.line, self.character); }
};

struct Range {
  Position start;
  Position end;

  auto operator<=>(const Range&) const = default;
  // A cursor at the end counts as inside.
  [[nodiscard]] bool contains(Position position) const { return start <= position && position <= end; }
  friend void fields(auto& archive, Is<Range> auto& self) { archive(self.start, self.end); }
};

std::uint32_t countUnits(std::string_view text);

// Lines may end in LF, CR LF or CR. A position beyond its line or the text means the end of that.
std::size_t offsetOf(std::string_view text, Position position);

Range rangeOf(Location location);
Position endOf(const SourceFile& file);
// The source that `location` covers.
std::string_view textAt(Location location);

}  // namespace elapse::lsp
