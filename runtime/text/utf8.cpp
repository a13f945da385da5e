#include "runtime/text/utf8.h"

namespace elapse::rt {
namespace {

std::size_t lengthFromLead(unsigned char lead) {
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  if (lead < 0xE0) return 2;
  return lead < 0xF0 ? 3 : 4;
}

// Rules out overlong forms, surrogates, and values past U+10FFFF.
bool mayFollow(unsigned char lead, unsigned char second) {
  switch (lead) {
    case 0xE0: return second >= 0xA0;
    case 0xED: return second < 0xA0;
    case 0xF0: return second >= 0x90;
    case 0xF4: return second < 0x90;
    default: return true;
  }
}

}  // namespace

std::size_t sequenceLength(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  const std::size_t length = lengthFromLead(lead);
  for (std::size_t i = 1; i < length && i < bytes.size(); ++i) {
    if (!isContinuation(bytes[i])) return 0;
  }
  if (bytes.size() > 1 && !mayFollow(lead, static_cast<unsigned char>(bytes[1]))) return 0;
  return length;
}

void appendCharacter(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  int following = 1;
  if (character >= 0x800) following = character < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> following) | (character >> (6 * following)));
  while (following-- > 0) text += static_cast<char>(0x80 | ((character >> (6 * following)) & 0x3F));
}

char32_t nextCharacter(std::string_view text, std::size_t& offset) {
  const auto lead = static_cast<unsigned char>(text[offset++]);
  if (lead < 0x80) return lead;
  char32_t character = lead & (0x7FU >> lengthFromLead(lead));
  while (offset < text.size() && isContinuation(text[offset])) {
    character = (character << 6) | (static_cast<unsigned char>(text[offset++]) & 0x3F);
  }
  return character;
}

std::size_t countCharacters(std::string_view text) {
  std::size_t count = 0;
  for (const char byte : text) count += isContinuation(byte) ? 0 : 1;
  return count;
}

std::size_t offsetAfter(std::string_view text, std::size_t count) {
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    if (!isContinuation(text[offset]) && count-- == 0) return offset;
  }
  return text.size();
}

}  // namespace elapse::rt
