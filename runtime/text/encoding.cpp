#include "runtime/text/encoding.h"

#include <algorithm>

namespace elapse::rt {
namespace {

constexpr char32_t kControlZ = 0x1A;
constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr std::size_t kSampleBytes = 512;

char32_t fromWindows1252(char byte) {
  static constexpr std::u16string_view kFrom80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 && code < 0xA0 ? kFrom80[code - 0x80] : code;
}

bool isPlain(char byte) { return (byte >= ' ' && byte <= '~') || byte == '\n'; }
bool isHighSurrogate(char32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
bool isLowSurrogate(char32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }

// Digits, blanks and line ends all have a zero half in UTF-16, and other text has no zeros.
bool hasZerosAt(std::string_view bytes, std::size_t parity) {
  const std::size_t pairs = std::min(bytes.size(), kSampleBytes) / 2;
  std::size_t here = 0;
  std::size_t opposite = 0;
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    here += bytes[2 * pair + parity] == 0 ? 1 : 0;
    opposite += bytes[2 * pair + 1 - parity] == 0 ? 1 : 0;
  }
  return here * 4 > pairs && here > opposite * 4;
}

// Whether it has malformed bytes, but more sound sequences than those. UTF-16 is never taken for it.
bool isMostlyUtf8(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
      bytes.find('\0') != std::string_view::npos)
    return false;
  std::size_t sound = 0;
  std::size_t malformed = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    if (static_cast<unsigned char>(bytes[at]) < 0x80) continue;
    const std::size_t length = sequenceLength(bytes.substr(at));
    const bool isSound = length != 0 && length <= bytes.size() - at;
    ++(isSound ? sound : malformed);
    at += isSound ? length - 1 : 0;
  }
  return malformed > 0 && sound > malformed;
}

}  // namespace

std::string decodeText(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  TextDecoder decoder;
  // A stream must go by its first accented letter, but here one stray byte needn't garble all the others.
  decoder.feed(isMostlyUtf8(bytes) ? repairUtf8(bytes) : bytes, text);
  decoder.finish(text);
  return text;
}

std::string repairUtf8(std::string_view bytes) {
  std::string text;
  std::size_t sound = 0;  // So many bytes at the front are yet to be copied as they are.
  while (sound < bytes.size()) {
    const std::size_t length = sequenceLength(bytes.substr(sound));
    if (length != 0 && length <= bytes.size() - sound) {
      sound += length;
      continue;
    }
    text += bytes.substr(0, sound);
    appendCharacter(text, fromWindows1252(bytes[sound]));
    bytes.remove_prefix(sound + 1);
    sound = 0;
  }
  text += bytes;
  return text;
}

void TextDecoder::feed(std::string_view bytes, std::string& text) {
  pending_ += bytes;
  // Someone who answers a prompt with an empty line must not be kept waiting for a second byte.
  if (form_ == Form::Unknown && pending_.size() < 2 && pending_ != "\n") return;
  decodePending(false, text);
}

void TextDecoder::finish(std::string& text) {
  decodePending(true, text);
  trailer_.clear();
}

void TextDecoder::decodePending(bool isLast, std::string& text) {
  if (form_ == Form::Unknown) chooseForm();
  const bool isWide = form_ == Form::Utf16Little || form_ == Form::Utf16Big;
  pending_.erase(0, isWide ? decodeWide(isLast, text) : decodeNarrow(isLast, text));
}

void TextDecoder::chooseForm() {
  if (pending_.starts_with("\xFF\xFE")) {
    form_ = Form::Utf16Little;
  } else if (pending_.starts_with("\xFE\xFF") || hasZerosAt(pending_, 0)) {
    form_ = Form::Utf16Big;
  } else {
    form_ = hasZerosAt(pending_, 1) ? Form::Utf16Little : Form::Narrow;
  }
}

std::size_t TextDecoder::decodeNarrow(bool isLast, std::string& text) {
  std::string_view rest = pending_;
  while (!rest.empty()) {
    if (isPlain(rest.front()) && !followsReturn_ && trailer_.empty()) {
      const auto plain = static_cast<std::size_t>(std::ranges::find_if_not(rest, isPlain) - rest.begin());
      text += rest.substr(0, plain);
      rest.remove_prefix(plain);
      continue;
    }
    const std::size_t length = form_ == Form::Windows1252 ? 0 : sequenceLength(rest);
    if (length > rest.size() && !isLast) break;
    const bool isUtf8 = length != 0 && length <= rest.size();
    if (form_ == Form::Narrow && length != 1) form_ = isUtf8 ? Form::Utf8 : Form::Windows1252;
    std::size_t start = 0;
    emit(isUtf8 ? nextCharacter(rest.substr(0, length), start) : fromWindows1252(rest.front()), text);
    rest.remove_prefix(isUtf8 ? length : 1);
  }
  return pending_.size() - rest.size();
}

std::size_t TextDecoder::decodeWide(bool isLast, std::string& text) {
  const std::size_t highByte = form_ == Form::Utf16Little ? 1 : 0;
  const auto unitAt = [&](std::size_t offset) -> char32_t {
    return static_cast<unsigned char>(pending_[offset + highByte]) * 256U +
           static_cast<unsigned char>(pending_[offset + 1 - highByte]);
  };
  std::size_t offset = 0;
  for (; offset + 2 <= pending_.size(); offset += 2) {
    char32_t character = unitAt(offset);
    if (isHighSurrogate(character)) {
      const bool hasNext = offset + 4 <= pending_.size();
      if (!hasNext && !isLast) break;
      if (hasNext && isLowSurrogate(unitAt(offset + 2))) {
        offset += 2;
        character = 0x10000 + ((character - 0xD800) << 10) + (unitAt(offset) - 0xDC00);
      }
    }
    emit(isCodePoint(character) ? character : kReplacementCharacter, text);
  }
  if (isLast && offset < pending_.size()) {
    emit(pending_[offset++] == kControlZ ? kControlZ : kReplacementCharacter, text);
  }
  return offset;
}

void TextDecoder::emit(char32_t character, std::string& text) {
  const bool completesLineEnd = followsReturn_ && character == '\n';
  followsReturn_ = character == '\r';
  // Files that were joined end to end have a mark in the middle.
  if (completesLineEnd || character == kByteOrderMark) return;
  if (character == '\r') character = '\n';
  if (character == kControlZ || (character == '\n' && !trailer_.empty())) {
    trailer_ += static_cast<char>(character);
    return;
  }
  text += trailer_;
  trailer_.clear();
  appendCharacter(text, character);
}

}  // namespace elapse::rt
