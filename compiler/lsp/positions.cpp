#include "compiler/lsp/positions.h"

#include "compiler/source/sources.h"
#include "runtime/text/utf8.h"

namespace elapse::lsp {
namespace {

std::uint32_t unitsIn(char32_t character) { return character > 0xFFFF ? 2 : 1; }

std::size_t startOf(Location location) {
  return rt::offsetAfter(location.file->line(location.line), std::max<std::size_t>(location.column, 1) - 1);
}

}  // namespace

std::uint32_t countUnits(std::string_view text) {
  std::uint32_t units = 0;
  for (std::size_t offset = 0; offset < text.size();) units += unitsIn(rt::nextCharacter(text, offset));
  return units;
}

std::size_t offsetOf(std::string_view text, Position position) {
  const auto endsLine = [text](std::size_t at) {
    return at == text.size() || text[at] == '\n' || text[at] == '\r';
  };
  std::size_t offset = 0;
  for (std::uint32_t line = 0; line < position.line; ++line) {
    while (!endsLine(offset)) ++offset;
    if (offset == text.size()) return offset;
    offset += text.substr(offset, 2) == "\r\n" ? 2 : 1;
  }
  for (std::uint32_t units = 0; units < position.character && !endsLine(offset);)
    units += unitsIn(rt::nextCharacter(text, offset));
  return offset;
}

Range rangeOf(Location location) {
  if (location.file == nullptr || location.line == 0) return {};
  const std::uint32_t start = countUnits(location.file->line(location.line).substr(0, startOf(location)));
  return {{location.line - 1, start}, {location.line - 1, start + countUnits(textAt(location))}};
}

Position endOf(const SourceFile& file) {
  if (file.text().empty() || file.text().ends_with('\n')) return {file.lineCount(), 0};
  return {file.lineCount() - 1, countUnits(file.line(file.lineCount()))};
}

std::string_view textAt(Location location) {
  if (location.file == nullptr) return {};
  const std::string_view rest = location.file->line(location.line).substr(startOf(location));
  return rest.substr(0, rt::offsetAfter(rest, location.length));
}

}  // namespace elapse::lsp
