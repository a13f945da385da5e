#include <cmath>
#include <numbers>

#include "tests/unit/runtime/library_fixture.h"

namespace elapse::rt {
namespace {

using Numbers = LibraryTest;
using Calendar = LibraryTest;

TEST_F(Numbers, HalvesRoundAwayFromZero) {
  EXPECT_EQ(el_round(kAt, 3.5), 4);
  EXPECT_EQ(el_round(kAt, 2.5), 3);
  EXPECT_EQ(el_round(kAt, -2.5), -3);
  EXPECT_EQ(el_round(kAt, 0.49999999999999994), 0);
  EXPECT_EQ(el_round(kAt, 4503599627370497.0), 4503599627370497);
  EXPECT_EQ(el_round(kAt, -0x1p63), INT64_MIN);
  EXPECT_EQ(el_trunc(kAt, -2.9), -2);
  EXPECT_EQ(el_frac(-2.25), -0.25);
}

TEST_F(Numbers, DivisionTruncates) {
  EXPECT_EQ(el_div(kAt, -7, 2), -3);
  EXPECT_EQ(el_mod_integer(kAt, -7, 2), -1);
  EXPECT_EQ(el_mod_integer(kAt, INT64_MIN, -1), 0);
  EXPECT_EQ(el_mod(kAt, -7.5, 2), -1.5);
  EXPECT_EQ(el_mod(kAt, 1, 0.1), 0);
  EXPECT_EQ(el_mod(kAt, 0x1p100, 3), 1);  // An even power of 2 is 1 more than a multiple of 3.
}

TEST_F(Numbers, ElementaryFunctions) {
  EXPECT_EQ(el_power(kAt, -3, 2), 9);
  EXPECT_EQ(el_power(kAt, -2, 3), -8);
  EXPECT_EQ(el_sqrt(kAt, 6.25), 2.5);
  EXPECT_DOUBLE_EQ(el_log_e(kAt, el_exp(kAt, 2)), 2);
  EXPECT_DOUBLE_EQ(el_log_10(kAt, 1000), 3);
  EXPECT_DOUBLE_EQ(el_arctan(kAt, 1, -1), 0.75 * std::numbers::pi);
  EXPECT_DOUBLE_EQ(el_sin(el_arcsin(kAt, 0.5)), 0.5);
  EXPECT_DOUBLE_EQ(el_cos(el_arccos(kAt, 0.5)), 0.5);
  EXPECT_DOUBLE_EQ(el_tan(std::numbers::pi / 4), 1);
  EXPECT_THAT((std::array{el_sign(-0.1), el_sign(0), el_abs_integer(kAt, -3), el_min_integer(2, 1),
                          el_max_integer(2, 1)}),
              ElementsAre(-1, 0, 3, 1, 2));
  EXPECT_THAT((std::array{el_abs(-1.5), el_min(2, 1), el_max(2, 1)}), ElementsAre(1.5, 1, 2));
}

TEST_F(Numbers, ShiftsFillWithZeros) {
  EXPECT_THAT((std::array{el_and(12, 10), el_or(12, 10), el_xor(12, 10)}), ElementsAre(8, 14, 6));
  EXPECT_EQ(el_shl(kAt, 3, 4), 48);
  EXPECT_EQ(el_shr(kAt, -1, 60), 15);
  EXPECT_EQ(el_shl(kAt, 1, 64), 0);
}

TEST_F(Numbers, MistakesAreErrors) {
  EXPECT_THAT(failureOf([] { el_round(kAt, 1e19); }), HasSubstr("overflow: 1e+19"));
  EXPECT_THAT(failureOf([] { el_round(kAt, NAN); }), HasSubstr("not a number"));
  EXPECT_THAT(failureOf([] { el_abs_integer(kAt, INT64_MIN); }), HasSubstr("overflow"));
  EXPECT_THAT(failureOf([] { el_div(kAt, INT64_MIN, -1); }), HasSubstr("overflow"));
  EXPECT_THAT(failureOf([] { el_div(kAt, 1, 0); }), HasSubstr("division by zero"));
  EXPECT_THAT(failureOf([] { el_mod(kAt, 1, 0); }), HasSubstr("division by zero"));
  EXPECT_THAT(failureOf([] { el_power(kAt, 0, -1); }), HasSubstr("division by zero"));
  EXPECT_THAT(failureOf([] { el_power(kAt, -8, 0.5); }), HasSubstr("negative number -8"));
  EXPECT_THAT(failureOf([] { el_power(kAt, 1e200, 2); }), HasSubstr("overflow"));
  EXPECT_THAT(failureOf([] { el_sqrt(kAt, -4); }), AllOf(HasSubstr("sqrt.f"), HasSubstr("-4")));
  EXPECT_THAT(failureOf([] { el_exp(kAt, 710); }), HasSubstr("710"));
  EXPECT_THAT(failureOf([] { el_log_e(kAt, 0); }), HasSubstr("positive"));
  EXPECT_THAT(failureOf([] { el_arcsin(kAt, 1.5); }), HasSubstr("1.5"));
  EXPECT_THAT(failureOf([] { el_shl(kAt, 1, -1); }), HasSubstr("-1"));
}

TEST_F(Calendar, ReadsTheClock) {
  inRun([] {
    EXPECT_THAT((std::array{el_weekday(kAt, 2.5), el_hour(kAt, 2.5), el_minute(kAt, 2.5)}),
                ElementsAre(3, 12, 0));
    EXPECT_EQ(el_weekday(kAt, 7), 1);
    EXPECT_EQ(el_weekday(kAt, -0.5), 7);
    el_set_hours(kAt, 8);
    EXPECT_EQ(el_hour(kAt, 2.5), 4);
  });
}

TEST_F(Calendar, EveryWholeMinuteReadsBackAsItself) {
  inRun([] {
    for (int minute = 0; minute < 24 * 60; ++minute) {
      const double time = 1000 + minute / 1440.0;
      ASSERT_EQ(el_hour(kAt, time) * 60 + el_minute(kAt, time), minute);
      ASSERT_EQ(el_nday(kAt, time), 1000);
    }
  });
}

TEST_F(Calendar, CountsFromTheOrigin) {
  inRun([] {
    el_origin(kAt, 12, 31, 99);
    EXPECT_EQ(el_date(kAt, 3, 1, 2000), 1 + 31 + 29);
    EXPECT_EQ(el_date(kAt, 12, 30, 1999), -1);
    EXPECT_THAT((std::array{el_month(kAt, 60.9), el_day(kAt, 60.9), el_year(kAt, 60.9)}),
                ElementsAre(2, 29, 2000));
    EXPECT_THAT(bytesOf(el_wall_date(kAt)), testing::MatchesRegex("[01][0-9]/[0-3][0-9]/[0-9]{4}"));
    EXPECT_THAT(bytesOf(el_wall_time(kAt)), testing::MatchesRegex("[0-2][0-9]:[0-5][0-9]:[0-6][0-9]"));
  });
  EXPECT_THAT(failureOf([] { el_year(kAt, 0); }), HasSubstr("origin.r"));
}

TEST_F(Calendar, RefusesWhatIsNoDate) {
  EXPECT_THAT(failureOf([] { el_origin(kAt, 2, 29, 1900); }), HasSubstr("not a date"));
  EXPECT_THAT(failureOf([] { el_origin(kAt, 257, 1, 2000); }), HasSubstr("not a date"));
  EXPECT_THAT(failureOf([] {
                el_origin(kAt, 1, 1, 2000);
                el_year(kAt, 1e15);
              }),
              HasSubstr("outside the calendar"));
}

}  // namespace
}  // namespace elapse::rt
