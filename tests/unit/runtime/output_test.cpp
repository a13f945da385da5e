#include <cmath>

#include "runtime/io/picture.h"
#include "tests/unit/runtime/library_fixture.h"

namespace elapse::rt {
namespace {

void printValue(int value) { el_print_integer(kAt, value); }
void printValue(std::int64_t value) { el_print_integer(kAt, value); }
void printValue(double value) { el_print_double(kAt, value); }
void printValue(const char* value) { el_print_text(kAt, text(value)); }

template <typename... Values>
void print(std::string_view picture, Values... values) {
  el_print_begin(kAt, text(picture));
  (printValue(values), ...);
  el_print_end(kAt);
}

class Output : public LibraryTest {
 protected:
  template <typename Function, typename... Arguments>
  std::string field(Function function, Arguments... arguments) {
    const std::string line = outputOf([&] { function(kAt, arguments...); });
    return line.substr(0, line.size() - 1);
  }

  template <typename... Values>
  std::string printed(std::string_view picture, Values... values) {
    EXPECT_EQ(countPictureFields(picture), sizeof...(values)) << picture;
    return field([&](ElAt) { print(picture, values...); });
  }
};

TEST_F(Output, NumbersAreRightAlignedAndTextIsLeftAligned) {
  EXPECT_EQ(outputOf([] {
              el_write_integer(kAt, 42, 5);
              el_write_decimal(kAt, -1.5, 8, 2);
              el_write_skip(kAt, 2);
              el_write_text(kAt, text("aø"), 4);
              el_write_text(kAt, text("øre"), 2);
              el_write_scientific(kAt, 1500, 9, 1);
              el_write_integer(kAt, -7, 0);
              el_write_line(kAt);
            }),
            "   42   -1.50  aø  ør  1.5E+03-7\n");
}

TEST_F(Output, OnlyExactTiesRoundAway) {
  EXPECT_EQ(field(el_write_decimal, 0.125, 5, 2), " 0.13");
  EXPECT_EQ(field(el_write_decimal, -2.5, 3, 0), " -3");
  EXPECT_EQ(field(el_write_decimal, 2.675, 4, 2), "2.67");  // Stored as 2.67499...
  EXPECT_EQ(field(el_write_decimal, 0x1p50 + 0.25, 0, 1), "1125899906842624.3");
  EXPECT_EQ(field(el_write_scientific, 1250, 7, 1), "1.3E+03");
  EXPECT_EQ(field(el_write_scientific, 8.5, 5, 0), "9E+00");
  EXPECT_EQ(field(el_write_decimal, -0.001, 5, 2), " 0.00");
  EXPECT_EQ(field(el_write_decimal, 0.5, 3, 2), ".50");
}

TEST_F(Output, ANumberThatIsTooWideTurnsScientific) {
  std::vector<std::string> fields;
  for (int width = 1; width <= 9; ++width) fields.push_back(field(el_write_decimal, 5120, width, 6));
  EXPECT_THAT(fields,
              ElementsAre("E", "+E", "+E+", "+E+3", "+E+03", "+5E+03", "+5.E+03", "+5.1E+03", "+5.12E+03"));
  EXPECT_EQ(field(el_write_integer, 5'120'000'000'000, 4), "+E+*");
  EXPECT_EQ(field(el_write_decimal, -1.26e200, 9, 2), "-1.3E+200");
  EXPECT_EQ(field(el_write_decimal, NAN, 5, 2), "  NaN");
  EXPECT_EQ(field(el_write_decimal, -1.7e308, 0, 350).size(), 1U + 309 + 1 + 350);
}

TEST_F(Output, Hexadecimal) {
  EXPECT_EQ(field(el_write_hexadecimal, 255, 4), "00FF");
  EXPECT_EQ(field(el_write_hexadecimal, -2, 4), "FFFE");
  EXPECT_EQ(field(el_write_hexadecimal, 0x12345, 2), "12345");
  EXPECT_EQ(field(el_write_hexadecimal, -1, 17), "0FFFFFFFFFFFFFFFF");
}

TEST_F(Output, GoingBackOverwrites) {
  EXPECT_EQ(outputOf([] {
              say("blåbær");
              el_write_column(kAt, 9);
              say("!");
              el_write_column(kAt, 3);
              say("o");
              EXPECT_EQ(get(IoVariable::WColumn), 3);
              el_write_line(kAt);
            }),
            "blobær  !\n");
}

TEST_F(Output, AFlushLeavesTheLineOpen) {
  EXPECT_EQ(outputOf([] {
              say("Size? ");
              el_write_flush(kAt);
              EXPECT_EQ(load("stdout.txt"), "Size? ");
              say("ok");
            }),
            "Size? ok\n");
}

TEST_F(Output, ARecordSizeWrapsWholeFields) {
  EXPECT_EQ(outputOf([] {
              el_open(kAt, 6, nullptr, kOutput, 7);
              for (int value = 1; value <= 3; ++value) el_write_integer(kAt, value, 3);
            }),
            "  1  2\n  3\n");
}

TEST_F(Output, AbsurdCountsAreErrors) {
  EXPECT_THAT(failureOf([] { el_write_integer(kAt, 1, INT64_MAX); }),
              HasSubstr("width of a field must be from 0 to 1000000"));
  EXPECT_THAT(failureOf([] { el_write_text(kAt, nullptr, -2); }), HasSubstr("but is -2"));
  EXPECT_THAT(failureOf([] { el_write_decimal(kAt, 1, 5, 9999); }), HasSubstr("decimal places"));
  EXPECT_THAT(failureOf([] { el_write_column(kAt, 0); }), HasSubstr("column"));
  EXPECT_THAT(failureOf([] { el_skip_lines(kAt, INT64_MAX); }), HasSubstr("lines to skip"));
}

TEST_F(Output, PicturesRoundAndAlign) {
  EXPECT_EQ(printed("Ships *** at **.** knots\n\nPort ****** fee *.**", 12, 3.14159, "Oslo", 2.996),
            "Ships  12 at  3.14 knots\n\nPort Oslo   fee 3.00");
  EXPECT_EQ(printed("*.** .** .** **.* **", 0.5, 0.5, 0, 7, 2.5), "0.50 .50 .00  7.0  3");
  EXPECT_EQ(printed("**|*,|||", 1, 2, 3, 4, 5), " 1 2,345");
  EXPECT_EQ(printed("é ***é", "Tromsø"), "é Troé");
  EXPECT_EQ(printed("x ..........", -5120.0), "x -5.120E+03");
  EXPECT_EQ(printed("No.*** of...** is **.", 1, 2, "ab"), "No.  1 of... 2 is ab.");
  EXPECT_EQ(printed(""), "");
}

TEST_F(Output, AWideNumberSpreadsLeftAndThenGrowsTheLine) {
  EXPECT_EQ(printed("Total       * end", 1234), "Total    1234 end");
  EXPECT_EQ(printed("n:  * end", 12345), "n:12345 end");
  EXPECT_EQ(printed("p  .**", -0.5), "p -.50");
  EXPECT_EQ(printed("****   *", "a", 123), "a    123");
  EXPECT_EQ(printed("* *", 12, 34), "12 34");
  EXPECT_EQ(printed("*.*", std::int64_t{9007199254740993}), "9007199254740993.0");
}

ElClosure headingRoutine{.holders = kElImmortal, .routine = 0, .bytes = sizeof(ElClosure), .drop = nullptr};

TEST_F(Output, AFullPageTurnsWhenThereIsMoreToWrite) {
  program_.callRoutine = [](ElAt, ElClosure*) { print("Page *", get(IoVariable::Page)); };
  EXPECT_EQ(outputOf([] {
              set(IoVariable::Lines, 3);
              el_set_heading(kAt, &headingRoutine);
              el_write_page(kAt);
              print("*\n*\n*", 1, 2, 3);
              EXPECT_EQ(get(IoVariable::Line), 3);
              el_skip_lines(kAt, INT64_MAX);
              el_write_column(kAt, 3);
              sayLine("4");
              sayLine("5");
            }),
            "Page 1\n1\n2\n\fPage 2\n3\n\n\fPage 3\n  4\n5\n");
}

TEST_F(Output, PagesCanBeNumbered) {
  EXPECT_EQ(outputOf([] {
              set(IoVariable::PageCol, 3);
              say("a");
              el_write_page(kAt);
              say("b");
            }),
            "  PAGE 1\na\n\f  PAGE 2\nb\n");
}

TEST_F(Output, PagingIsOffAtFirst) {
  EXPECT_EQ(outputOf([] {
              el_skip_lines(kAt, -1);
              el_skip_lines(kAt, 200);
            }),
            std::string(200, '\n'));
}

TEST_F(Output, AHeadingCannotCloseItsUnit) {
  program_.callRoutine = [](ElAt at, ElClosure*) { el_close(at, 1); };
  EXPECT_THAT(failureOf([] {
                openAndUse(1, "report.txt", kOutput);
                el_set_heading(kAt, &headingRoutine);
                el_write_page(kAt);
              }),
              HasSubstr("a heading can't close"));
}

TEST_F(Output, TraceListsTheCallChain) {
  EXPECT_EQ(outputOf([] {
              const ElSite outerSite{"port.sim", "main", nullptr, 9, 0};
              const ElSite innerSite{"port.sim", "Ship'Load", nullptr, 4, 0};
              const ElCall outer{&outerSite, nullptr};
              const ElCall inner{&innerSite, &outer};
              el_trace(&inner);
            }),
            "trace at time 0\n  in Ship'Load at port.sim:4\n  in main at port.sim:9\n");
}

}  // namespace
}  // namespace elapse::rt
