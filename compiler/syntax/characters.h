// The classes of characters in source text.
#pragma once

namespace elapse::syntax {

constexpr bool isDigit(char32_t c) { return c >= '0' && c <= '9'; }

// Beyond ASCII, everything outside the blocks of punctuation and symbols counts as a letter.
constexpr bool isLetter(char32_t c) {
  if (c < 0x80) return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$';
  if (c < 0xC0) return c == U'µ' || c == U'ª' || c == U'º';
  if (c == U'×' || c == U'÷') return false;
  return c < 0x2000 || (c >= 0x3040 && c < 0xD800);
}

constexpr bool isNameCharacter(char32_t c) { return isLetter(c) || isDigit(c) || c == '.'; }

// The later ones are the no-break, fixed-width and invisible spaces of word processors.
constexpr bool isBlank(char32_t c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\r' || c == 0xA0 ||
         (c >= 0x2000 && c <= 0x200B) || c == 0x202F || c == 0x2060 || c == 0x3000 || c == 0xFEFF;
}

constexpr bool isApostrophe(char32_t c) { return c == '\'' || c == U'‘' || c == U'’' || c == U'′'; }
constexpr bool isCurlyQuote(char32_t c) { return c == U'“' || c == U'”' || c == U'„'; }
constexpr bool isDash(char32_t c) { return (c >= U'‐' && c <= U'―') || c == U'−'; }

}  // namespace elapse::syntax
