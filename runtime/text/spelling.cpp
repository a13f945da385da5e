#include "runtime/text/spelling.h"

#include <algorithm>
#include <numeric>

#include "runtime/text/utf8.h"

namespace elapse::rt {
namespace {

constexpr std::size_t kLongestComparedName = 200;

// Latin, Greek and Cyrillic. The table is our own so that a program's meaning never depends on the locale.
char32_t lowerCase(char32_t c) {
  const auto within = [c](char32_t first, char32_t last) { return c >= first && c <= last; };
  if (within('A', 'Z') || (within(0xC0, 0xDE) && c != 0xD7) || within(0x391, 0x3AB) || within(0x410, 0x42F)) {
    return c + 0x20;
  }
  if (within(0x400, 0x40F)) return c + 0x50;
  if (within(0x100, 0x12F) || within(0x132, 0x137) || within(0x14A, 0x177)) return c | 1U;
  if (within(0x139, 0x148) || within(0x179, 0x17E)) return c + (c & 1U);
  if (c == 0x178) return 0xFF;
  if (c == 0x3C2) return 0x3C3;  // The final sigma.
  return c;
}

// Exchanging two neighbours counts as one edit.
std::size_t editDistance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> older(to.size() + 1);
  std::vector<std::size_t> previous(to.size() + 1);
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      row[j] =
          std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string foldCase(std::string_view name) {
  std::string folded(name);
  std::size_t offset = 0;
  for (char& letter : folded) {
    if (static_cast<unsigned char>(letter) >= 0x80) break;
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
    ++offset;
  }
  if (offset < name.size()) folded.resize(offset);
  while (offset < name.size()) appendCharacter(folded, lowerCase(nextCharacter(name, offset)));
  return folded;
}

std::string nearestName(std::string_view name, const std::vector<std::string>& candidates) {
  if (name.size() > kLongestComparedName) return "";
  const std::string folded = foldCase(name);
  std::string nearest;
  std::size_t bound = std::min<std::size_t>((folded.size() + 1) / 3, 3) + 1;
  for (const std::string& candidate : candidates) {
    if (candidate.size() >= folded.size() + bound || folded.size() >= candidate.size() + bound) continue;
    const std::size_t distance = editDistance(folded, foldCase(candidate));
    if (distance == 0 || distance >= bound) continue;
    nearest = candidate;
    bound = distance;
  }
  return nearest;
}

}  // namespace elapse::rt
