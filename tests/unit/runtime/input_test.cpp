#include <random>

#include "tests/unit/runtime/library_fixture.h"

namespace elapse::rt {
namespace {

using Input = LibraryTest;
using namespace std::string_literals;

std::int64_t integer() { return el_read_free_integer(kAt, "Count"); }
double number() { return el_read_free_double(kAt, "Rate"); }
std::string word() { return bytesOf(el_read_free_text(kAt, "Name")); }
std::string columns(std::int64_t width) { return bytesOf(el_read_text(kAt, width, "Name")); }

TEST_F(Input, FreeFormFieldsCrossLines) {
  reading("4.0 -2\n\n  1e-3 4 Oslo\nøl Yes 7 8 9", [] {
    EXPECT_EQ(integer(), 4);
    EXPECT_EQ(integer(), -2);
    EXPECT_EQ(number(), 0.001);
    EXPECT_EQ(number(), 4);
    EXPECT_EQ(word(), "Oslo");
    EXPECT_EQ(el_read_free_alpha(kAt, "Code"), U'ø');
    EXPECT_TRUE(el_read_free_boolean(kAt, "Flag"));
    el_skip_fields(kAt, 2);
    EXPECT_EQ(integer(), 9);
    EXPECT_TRUE(el_data_is_ended(kAt));
  });
}

TEST_F(Input, EveryWayOfSavingGivesTheSameData) {
  for (const std::string& data :
       {"é       12\n3\n"s, "\xEF\xBB\xBFé\t12\r\n3"s, "\xE9\xA0      12\r\f3\r\x1A"s, "é\t12\n\f\n3\n"s,
        "\xFF\xFE\xE9\0\t\0"
        "1\0"
        "2\0\r\0\n\0"
        "3\0"s}) {
    reading(data, [] {
      EXPECT_EQ(columns(8), "é       ");
      EXPECT_EQ(el_read_integer(kAt, 2, "Count"), 12);
      el_read_line(kAt);
      EXPECT_EQ(el_read_integer(kAt, 1, "Count"), 3);
      EXPECT_TRUE(el_data_is_ended(kAt));
    });
  }
}

TEST_F(Input, FormatsReadLikePunchedCards) {
  reading(" 1 2   -5  1234 1.5 2E3  2+3    fF 12\n", [] {
    EXPECT_EQ(el_read_integer(kAt, 4, ""), 102);
    EXPECT_EQ(el_read_integer(kAt, 2, ""), 0);
    EXPECT_EQ(el_read_integer(kAt, 4, ""), -50);
    EXPECT_EQ(el_read_decimal(kAt, 5, 2, ""), 12.34);
    EXPECT_EQ(el_read_decimal(kAt, 5, 2, ""), 1.5);
    EXPECT_EQ(el_read_decimal(kAt, 4, 1, ""), 2000);
    EXPECT_EQ(el_read_decimal(kAt, 4, 1, ""), 2000);
    EXPECT_EQ(el_read_decimal(kAt, 3, 1, ""), 0);
    EXPECT_EQ(el_read_hexadecimal(kAt, 3, ""), 255);
    EXPECT_EQ(el_read_integer(kAt, 9, ""), 12);  // Columns that the line lacks are not zeros.
    el_read_column(kAt, 2);
    el_read_skip(kAt, 2);
    EXPECT_EQ(columns(1), "2");
    EXPECT_EQ(get(IoVariable::RColumn), 4);
  });
}

TEST_F(Input, DelimitedTextCrossesLines) {
  reading("  /New York/ 'one \ntwo' 5", [] {
    EXPECT_EQ(columns(-1), "New York");
    EXPECT_EQ(columns(-1), "one two");
    EXPECT_EQ(integer(), 5);
  });
  EXPECT_THAT(failureReading("\n'open\nmore\n", [] { columns(-1); }),
              AllOf(HasSubstr("line 2"), HasSubstr("ends with \"'\"")));
}

TEST_F(Input, LookingAheadLosesNoBlanksOrBlankLines) {
  reading("  a\n\n\n b\n\n", [] {
    std::vector<std::string> lines;
    while (!el_data_is_ended(kAt)) {
      lines.push_back(columns(3));
      el_read_line(kAt);
    }
    EXPECT_THAT(lines, ElementsAre("  a", "   ", "   ", " b "));
  });
}

TEST_F(Input, ALoopOverFormattedFieldsEndsWithoutASlash) {
  reading("aabb\ncc\n", [] {
    std::string all;
    while (!el_data_is_ended(kAt) && all.size() < 20) all += columns(2);
    EXPECT_EQ(all, "aabbcc");
  });
}

TEST_F(Input, TheNextFieldCanBeExamined) {
  reading("title\n12 2.5\n   abc 8* 1", [] {
    el_skip_records(kAt, 1);
    EXPECT_TRUE(el_card_is_new(kAt));
    EXPECT_EQ(el_next_field_mode(kAt), 1);
    EXPECT_EQ(integer(), 12);
    EXPECT_FALSE(el_card_is_new(kAt));
    EXPECT_EQ(el_next_field_mode(kAt), 2);
    EXPECT_EQ(number(), 2.5);
    EXPECT_TRUE(el_card_is_new(kAt));
    EXPECT_EQ(el_next_field_mode(kAt), 3);
    EXPECT_EQ(el_field_end(kAt), 6);
    el_read_column(kAt, el_field_start(kAt));
    EXPECT_EQ(columns(3), "abc");
    EXPECT_FALSE(el_read_mark(kAt));
    EXPECT_EQ(integer(), 8);
    EXPECT_TRUE(el_read_mark(kAt));
    EXPECT_EQ(integer(), 1);
    EXPECT_EQ(el_next_field_mode(kAt), 0);
  });
}

TEST_F(Input, BadDataNamesTheFileTheLineAndTheVariable) {
  const auto twoIntegers = [] {
    integer();
    integer();
  };
  EXPECT_EQ(failureReading("1\n\n 2.5\n", twoIntegers),
            "data.txt, line 3: expected an integer for `Count`, but found \"2.5\"");
  EXPECT_EQ(failureReading("1\n", twoIntegers),
            "data.txt, line 1: expected an integer for `Count`, but found the end of the data");
  EXPECT_THAT(failureReading("99999999999999999999", twoIntegers), HasSubstr("too large"));
  EXPECT_THAT(failureReading("3,5", number), HasSubstr("decimal point"));
  EXPECT_THAT(failureReading("1\n2\0 and more text\n"s, twoIntegers), HasSubstr("line 2: expected text"));
  EXPECT_THAT(failureReading(" 1x", [] { el_read_decimal(kAt, 3, 0, "Rate"); }),
              HasSubstr("a number for `Rate`, but found \" 1x\""));
  EXPECT_LT(failureReading(std::string(5000, 'x'), number).size(), 200U);
  EXPECT_EQ(failureReading("\n1",
                           [] {
                             integer();
                             el_fail_data(kAt, text("too few"));
                           }),
            "data.txt, line 2: too few");
}

TEST_F(Input, EofVTurnsTheEndIntoZeros) {
  reading("7\n", [] {
    set(IoVariable::Eof, 1);
    EXPECT_EQ(integer(), 7);
    el_read_line(kAt);
    EXPECT_EQ(get(IoVariable::Eof), 1);
    EXPECT_EQ(integer(), 0);
    EXPECT_EQ(get(IoVariable::Eof), 2);
    EXPECT_EQ(columns(3), "");
    EXPECT_EQ(el_read_decimal(kAt, 3, 1, ""), 0);
    el_skip_records(kAt, INT64_MAX);
    el_skip_fields(kAt, INT64_MAX);
    el_use_input(kAt, 5);
    EXPECT_EQ(get(IoVariable::Eof), 0);
  });
  EXPECT_THAT(failureReading("a\n", [] { el_skip_records(kAt, 2); }), HasSubstr("expected another line"));
  EXPECT_THAT(failureReading("a\n", [] { el_skip_records(kAt, -1); }), HasSubstr("negative"));
}

TEST_F(Input, LongLinesAndLongFilesAreReadWhole) {
  for (const char* separator : {" ", "\r\n"}) {
    std::string data;
    for (int value = 1; value <= 100'000; ++value) data += std::to_string(value) + separator;
    reading(data, [] {
      std::int64_t sum = 0;
      while (!el_data_is_ended(kAt)) sum += integer();
      EXPECT_EQ(sum, 5'000'050'000);
    });
  }
}

TEST_F(Input, AnyReadsOfAnyDataSucceedOrNameTheFile) {
  std::mt19937 random(5);
  const auto small = [&] { return static_cast<std::int64_t>(random() % 7); };
  const std::vector<Code> steps = {integer,
                                   number,
                                   word,
                                   [&] { columns(small() - 1); },
                                   [&] { el_read_integer(kAt, small(), ""); },
                                   [&] { el_read_decimal(kAt, small(), 2, ""); },
                                   [&] { el_read_hexadecimal(kAt, small(), ""); },
                                   [&] { el_read_column(kAt, small() + 1); },
                                   [&] { el_read_skip(kAt, small()); },
                                   [] { el_read_line(kAt); },
                                   [] { el_data_is_ended(kAt); },
                                   [] { el_card_is_new(kAt); },
                                   [] { el_read_mark(kAt); },
                                   [] { el_next_field_mode(kAt); }};
  const std::string_view alphabet = "112233    \n\n\r\t\f.-+E*\xC3\xA9\x1A";
  for (int trial = 0; trial < 1000; ++trial) {
    std::string data(random() % 40, ' ');
    for (char& byte : data) byte = alphabet[random() % alphabet.size()];
    const std::string failure = failureReading(data, [&] {
      set(IoVariable::Eof, trial % 2);
      for (int step = 0; step < 20; ++step) steps[random() % steps.size()]();
    });
    ASSERT_TRUE(failure.empty() || failure.starts_with("data.txt")) << failure;
  }
}

// The pipe stays open, so any attempt to read past the line would wait until the time limit.
TEST_F(Input, StandardInputIsReadNoFurtherThanNeeded) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  ASSERT_EQ(write(ends[1], "5\n", 2), 2);
  const Redirection input(STDIN_FILENO, ends[0]);
  rt::Run run(program_, settings_);
  const auto readLine = [] {
    EXPECT_EQ(integer(), 5);
    EXPECT_TRUE(el_card_is_new(kAt));
    el_read_line(kAt);
  };
  EXPECT_EQ(run.execute(readLine, nullptr, std::chrono::seconds(20)).kind, Outcome::Kind::Returned);
  EXPECT_EQ(run.execute(integer, nullptr, std::chrono::milliseconds(20)).kind, Outcome::Kind::TimedOut);
  close(ends[1]);
}

}  // namespace
}  // namespace elapse::rt
