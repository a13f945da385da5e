#include "runtime/text/encoding.h"

#include <gtest/gtest.h>

#include <random>
#include <vector>

namespace elapse::rt {
namespace {

std::string utf16(std::u16string_view units, bool isBigEndian) {
  std::string bytes;
  for (const char16_t unit : units) {
    bytes += static_cast<char>(isBigEndian ? unit >> 8 : unit);
    bytes += static_cast<char>(isBigEndian ? unit : unit >> 8);
  }
  return bytes;
}

const std::string kClean = "café €5\n“b”\n";

std::vector<std::string> savedForms() {
  return {kClean,
          "\xEF\xBB\xBF" + kClean,
          "café €5\r\n“b”\r\n",
          "café €5\r“b”\r",
          kClean + "\x1A",
          kClean + "\x1A\r\n",
          "caf\xE9 \x80"
          "5\r\n\x93"
          "b\x94\r\n\x1A",
          utf16(u"\uFEFFcafé €5\r\n“b”\r\n", false),
          utf16(u"\uFEFFcafé €5\r\n“b”\r\n\x1A", true),
          utf16(u"café €5\n“b”\n", false),
          utf16(u"café €5\n“b”\n", true)};
}

TEST(Encoding, EveryFormGivesTheCleanText) {
  for (const std::string& form : savedForms()) EXPECT_EQ(decodeText(form), kClean);
}

TEST(Encoding, ThePiecesCanBreakAnywhere) {
  for (const std::string& form : savedForms()) {
    TextDecoder decoder;
    std::string text;
    for (const char byte : form) decoder.feed({&byte, 1}, text);
    decoder.finish(text);
    EXPECT_EQ(text, kClean);
  }
}

TEST(Encoding, ALineIsPassedOnWithoutWaitingForMore) {
  for (const char* line : {"\n", "7\r"}) {
    TextDecoder decoder;
    std::string text;
    decoder.feed(line, text);
    EXPECT_TRUE(text.ends_with('\n'));
  }
}

TEST(Encoding, SurrogatesPairUpOrAreReplaced) {
  EXPECT_EQ(decodeText(utf16(u"\uFEFFa😀", false)), "a😀");
  EXPECT_EQ(decodeText(utf16(u"\uFEFFa\xD800z", false)), "a\uFFFDz");
}

TEST(Encoding, Windows1252IsNotMistakenForUtf8Later) {
  EXPECT_EQ(decodeText("\x84"
                       "Fu\xDF\x93"),
            "„Fuß“");
}

TEST(Encoding, OnlyALastControlZIsDropped) { EXPECT_EQ(decodeText("a\x1A\nb\x1A"), "a\x1A\nb"); }

TEST(Encoding, AnyBytesGiveValidUtf8) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes(random() % 24, '\0');
    for (char& byte : bytes) byte = static_cast<char>(random() % 4 == 0 ? 0 : random());
    const std::string text = decodeText(bytes);
    ASSERT_EQ(repairUtf8(text), text);
    ASSERT_EQ(text.find('\r'), std::string::npos);
  }
}

TEST(Utf8, CharactersOfEveryLengthRoundTrip) {
  std::string text;
  for (const char32_t character : {U'a', U'é', U'€', U'😀'}) appendCharacter(text, character);
  EXPECT_EQ(text, "aé€😀");
  EXPECT_EQ(countCharacters(text), 4U);
  std::size_t offset = offsetAfter(text, 2);
  EXPECT_EQ(nextCharacter(text, offset), U'€');
  EXPECT_EQ(nextCharacter(text, offset), U'😀');
  EXPECT_EQ(offset, text.size());
}

}  // namespace
}  // namespace elapse::rt
