#include "runtime/text/numerals.h"
#include "tests/unit/runtime/library_fixture.h"

namespace elapse::rt {
namespace {

using Text = LibraryTest;

TEST_F(Text, PositionsCountCharacters) {
  inRun([] {
    ElText* city = el_concat(kAt, text("Trom"), text("sø by"));
    EXPECT_EQ(el_length(city), 9);
    EXPECT_EQ(bytesOf(el_substr(kAt, city, 6, 3)), "ø b");
    EXPECT_EQ(bytesOf(el_substr(kAt, city, 8, INT64_MAX)), "by");
    EXPECT_EQ(el_substr(kAt, city, 10, 1), nullptr);
    EXPECT_EQ(bytesOf(el_fixed(kAt, city, 6)), "Tromsø");
    EXPECT_EQ(bytesOf(el_fixed(kAt, city, 11)), "Tromsø by  ");
    EXPECT_EQ(el_match(kAt, city, text("by"), 0), 8);
    EXPECT_EQ(el_match(kAt, text("abab"), text("ab"), 1), 3);
    EXPECT_EQ(el_match(kAt, city, text("x"), 0), 0);
    EXPECT_EQ(bytesOf(el_upper(kAt, city)), "TROMSØ BY");
    EXPECT_EQ(bytesOf(el_lower(kAt, text("ÅS [1]"))), "ås [1]");
  });
}

TEST_F(Text, AssigningASubstringSplices) {
  inRun([] {
    EXPECT_EQ(bytesOf(el_replace_substr(kAt, text("Mr. Ås"), 1, 3, text("Prof."))), "Prof. Ås");
    EXPECT_EQ(bytesOf(el_replace_substr(kAt, text("ab"), 5, 1, text("c"))), "ab  c");
  });
}

TEST_F(Text, TrimsAndRepeats) {
  inRun([] {
    EXPECT_EQ(bytesOf(el_trim(kAt, text(" a "), -1)), "a ");
    EXPECT_EQ(bytesOf(el_trim(kAt, text(" a "), 0)), "a");
    EXPECT_EQ(bytesOf(el_trim(kAt, text(" a "), 1)), " a");
    EXPECT_EQ(el_trim(kAt, text("  "), 1), nullptr);
    EXPECT_EQ(bytesOf(el_repeat(kAt, text("ab"), 3)), "ababab");
    EXPECT_EQ(el_repeat(kAt, nullptr, INT64_MAX), nullptr);
  });
}

TEST_F(Text, ComparisonPadsWithBlanksAndHashesAgree) {
  inRun([] {
    EXPECT_EQ(el_text_compare(text("ab"), text("ab  ")), 0);
    EXPECT_EQ(el_hash_text(text("ab")), el_hash_text(text("ab  ")));
    EXPECT_NE(el_hash_text(text("ab")), el_hash_text(text("ba")));
    EXPECT_LT(el_text_compare(text("ab"), text("ab c")), 0);
    EXPECT_GT(el_text_compare(text("ab"), text("ab\t")), 0);
    EXPECT_GT(el_text_compare(text("é"), text("z")), 0);
    EXPECT_LT(el_text_compare(nullptr, text(" ")), 0);
    EXPECT_EQ(el_hash_double(0.0), el_hash_double(-0.0));
    for (std::int64_t value = -50; value < 50; ++value) EXPECT_GE(el_hash_integer(value), 0);
  });
}

TEST_F(Text, Converts) {
  inRun([] {
    EXPECT_EQ(bytesOf(el_itot(kAt, -42)), "-42");
    EXPECT_EQ(bytesOf(el_rtot(kAt, 3)), "3.0");
    EXPECT_EQ(bytesOf(el_rtot(kAt, 0.1)), "0.1");
    EXPECT_EQ(bytesOf(el_rtot(kAt, 1e20)), "1.0e+20");
    EXPECT_EQ(el_ttoi(kAt, text(" 12 ")), 12);
    EXPECT_EQ(el_ttor(kAt, text("2.5e-3")), 0.0025);
    EXPECT_EQ(bytesOf(el_atot(kAt, el_ttoa(text("øl")))), "ø");
    EXPECT_EQ(el_itoa(kAt, 7), '7');
    EXPECT_EQ(bytesOf(el_quote(kAt, text(R"(a "b")"))), R"("a ""b""")");
    EXPECT_EQ(bytesOf(el_text_from_bytes(kAt, "caf\xE9")), "café");
    EXPECT_STREQ(el_text_bytes(nullptr), "");
  });
}

TEST_F(Text, ReleasedTextsGiveTheirMemoryBack) {
  settings_.memoryLimit = 8 << 20;
  inRun([] {
    ElText* piece = text(std::string(300, 'x'));
    for (int pass = 0; pass < 100'000; ++pass) el_text_release(el_concat(kAt, piece, piece));
    EXPECT_EQ(piece->holders, 1);
  });
}

TEST_F(Text, BadArgumentsAreShown) {
  EXPECT_THAT(failureOf([] { el_substr(kAt, text("a"), 0, 1); }),
              HasSubstr("start of 1 or more, but was given 0"));
  EXPECT_THAT(failureOf([] { el_fixed(kAt, text("a"), -2); }), HasSubstr("-2"));
  EXPECT_THAT(failureOf([] { el_fixed(kAt, text("a"), INT64_MAX); }), HasSubstr("limit"));
  EXPECT_THAT(failureOf([] { el_repeat(kAt, text("abc"), INT64_MAX); }), HasSubstr("limit"));
  EXPECT_THAT(failureOf([] { el_trim(kAt, text("a"), 2); }), HasSubstr("trim.f"));
  EXPECT_THAT(failureOf([] { el_ttoi(kAt, text("1.5")); }), HasSubstr("\"1.5\""));
  EXPECT_THAT(failureOf([] { el_atot(kAt, 0xD800); }), HasSubstr("55296"));
  EXPECT_THAT(failureOf([] { el_quote(kAt, text("a\nb")); }), HasSubstr("line end"));
}

TEST(Numerals, IntegersAreExactOrRefused) {
  EXPECT_EQ(parseInteger("+4"), 4);
  EXPECT_EQ(parseInteger("1e6"), 1'000'000);
  EXPECT_EQ(parseInteger("9007199254740993.0"), 9007199254740993);
  EXPECT_EQ(parseInteger("-9223372036854775808"), INT64_MIN);
  for (const char* bad : {"", "-", "4.5", "9223372036854775808", "1e19", "0x10", "1,000", "+-1"}) {
    EXPECT_FALSE(parseInteger(bad)) << bad;
  }
}

TEST(Numerals, DoublesAreFinite) {
  EXPECT_EQ(parseDouble("-.5"), -0.5);
  EXPECT_EQ(parseDouble("3."), 3);
  EXPECT_EQ(parseDouble("1.5D2"), 150);
  EXPECT_EQ(parseDouble("1e-999"), 0);
  for (const char* bad : {".", "inf", "nan", "1e999", "1e", "1d", "1e2d3", "1.2.3", "1 2"})
    EXPECT_FALSE(parseDouble(bad)) << bad;
}

}  // namespace
}  // namespace elapse::rt
