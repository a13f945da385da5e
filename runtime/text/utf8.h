// Characters in UTF-8. Only `sequenceLength` may be given text that is not valid.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace elapse::rt {

inline constexpr char32_t kReplacementCharacter = 0xFFFD;

constexpr bool isContinuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

constexpr bool isCodePoint(std::int64_t value) {
  return value >= 0 && value <= 0x10FFFF && (value < 0xD800 || value > 0xDFFF);
}

// The bytes in the sequence that starts `bytes`, or 0 if it is malformed. A sequence that is sound as far as
// it goes gives its full length, which is then more than `bytes.size()`.
std::size_t sequenceLength(std::string_view bytes);

void appendCharacter(std::string& text, char32_t character);

// Returns the character at `offset`, and moves `offset` past it.
char32_t nextCharacter(std::string_view text, std::size_t& offset);

std::size_t countCharacters(std::string_view text);

// The offset in bytes that follows `count` characters, or the size if there are fewer.
std::size_t offsetAfter(std::string_view text, std::size_t count);

}  // namespace elapse::rt
