// The library functions that search a text or make one from another.
#include <algorithm>
#include <clocale>
#include <cwctype>
#include <string>

#include "runtime/memory/blocks.h"
#include "runtime/text/arguments.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

using namespace elapse::rt;

namespace {

bool isAscii(const ElText* text) { return text == nullptr || text->bytes == text->characters; }

// The offset in bytes that lies `characters` past the offset `from`, or the end.
std::size_t advance(const ElText* text, std::size_t from, std::int64_t characters) {
  const std::string_view rest = viewOf(text).substr(from);
  const auto count = static_cast<std::size_t>(characters);
  return from + (isAscii(text) ? std::min(count, rest.size()) : offsetAfter(rest, count));
}

struct Span {
  std::size_t begin, end;
};

Span spanOf(ElAt at, const ElText* text, std::int64_t start, std::int64_t length) {
  require(at, start >= 1, "substr.f", "a start of 1 or more", start);
  require(at, length >= 0, "substr.f", "a length of 0 or more", length);
  const std::size_t begin = advance(text, 0, start - 1);
  return {begin, advance(text, begin, length)};
}

// The blanks that bring `text` up to `length` characters.
std::string paddingFor(ElAt at, ElText* text, std::int64_t length) {
  const auto count = static_cast<std::size_t>(std::max<std::int64_t>(length - el_length(text), 0));
  checkTextSize(at, count);
  std::string blanks(count, ' ');
  return blanks;
}

// The user's locale must not change a model's results, so this names its own.
char32_t changeCase(char32_t character, bool toUpper) {
  if (character < 0x80) {
    const char32_t first = toUpper ? 'a' : 'A';
    return character >= first && character < first + 26 ? character ^ 0x20 : character;
  }
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (unicode == nullptr) return character;
  return toUpper ? towupper_l(character, unicode) : towlower_l(character, unicode);
}

ElText* withCase(ElAt at, const ElText* text, bool toUpper) {
  const std::string_view bytes = viewOf(text);
  std::string changed;
  if (isAscii(text)) {
    changed = bytes;
    for (char& letter : changed)
      letter = static_cast<char>(changeCase(static_cast<char32_t>(letter), toUpper));
    return makeText(at, changed);
  }
  for (std::size_t offset = 0; offset < bytes.size();) {
    appendCharacter(changed, changeCase(nextCharacter(bytes, offset), toUpper));
  }
  return makeText(at, changed);
}

}  // namespace

ElText* el_substr(ElAt at, ElText* text, std::int64_t start, std::int64_t length) {
  const auto [begin, end] = spanOf(at, text, start, length);
  return makeText(at, viewOf(text).substr(begin, end - begin));
}

ElText* el_replace_substr(ElAt at, ElText* text, std::int64_t start, std::int64_t length, ElText* part) {
  const auto [begin, end] = spanOf(at, text, start, length);
  const std::string_view bytes = viewOf(text);
  return joinText(at,
                  {bytes.substr(0, begin), paddingFor(at, text, start - 1), viewOf(part), bytes.substr(end)});
}

ElText* el_fixed(ElAt at, ElText* text, std::int64_t length) {
  require(at, length >= 0, "fixed.f", "a length of 0 or more", length);
  return joinText(at, {viewOf(text).substr(0, advance(text, 0, length)), paddingFor(at, text, length)});
}

ElText* el_upper(ElAt at, ElText* text) { return withCase(at, text, true); }

ElText* el_lower(ElAt at, ElText* text) { return withCase(at, text, false); }

ElText* el_repeat(ElAt at, ElText* text, std::int64_t times) {
  require(at, times >= 0, "repeat.f", "a count of 0 or more", times);
  const std::string_view piece = viewOf(text);
  const std::size_t bytes = bytesFor(static_cast<std::size_t>(times), piece.size());
  checkTextSize(at, bytes);
  std::string repeated;
  repeated.reserve(bytes);
  while (repeated.size() < bytes) repeated += piece;
  return makeText(at, repeated);
}

std::int64_t el_match(ElAt at, ElText* text, ElText* pattern, std::int64_t skip) {
  require(at, skip >= 0, "match.f", "0 or more characters to skip", skip);
  if (pattern == nullptr) return 0;
  const std::string_view bytes = viewOf(text);
  const std::size_t found = bytes.find(viewOf(pattern), advance(text, 0, skip));
  if (found == std::string_view::npos) return 0;
  return static_cast<std::int64_t>(isAscii(text) ? found : countCharacters(bytes.substr(0, found))) + 1;
}

ElText* el_trim(ElAt at, ElText* text, std::int64_t side) {
  require(at, side >= -1 && side <= 1, "trim.f", "a side of -1 (left), 0 (both) or 1 (right)", side);
  constexpr std::string_view kBlanks = " \t";
  std::string_view bytes = viewOf(text);
  if (side <= 0) bytes.remove_prefix(std::min(bytes.find_first_not_of(kBlanks), bytes.size()));
  if (side >= 0) bytes = bytes.substr(0, bytes.find_last_not_of(kBlanks) + 1);
  return makeText(at, bytes);
}
