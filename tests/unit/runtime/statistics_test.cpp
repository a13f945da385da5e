#include <cmath>
#include <span>

#include "tests/unit/runtime/scripted_model.h"

namespace elapse::rt {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::int64_t kAll = kElKeepsSpread | kElKeepsExtremes;

class Statistics : public ScriptedModel {
 protected:
  void assign(double time, double value) {
    el_shared.time = time;
    el_accumulate(&accumulator, std::exchange(level, value), value, kAll);
  }
  double result(double time, ElStatistic statistic) {
    el_shared.time = time;
    return el_accumulate_result(&accumulator, level, statistic);
  }
  template <typename Cell>
  std::vector<Cell> cells() {
    const ElArray& array = *slotAs<ElArray>(histogram.cells);
    return {static_cast<Cell*>(array.data), static_cast<Cell*>(array.data) + array.count};
  }

  ElAccumulator accumulator{};
  ElHistogram histogram{};
  double level = 0;
};

TEST_F(Statistics, ATallyGivesEveryStatistic) {
  ElTally tally{};
  EXPECT_EQ(el_tally_result(&tally, kElMean), 0);
  for (const double value : {2, 4, 4, 4, 5, 5, 7, 9}) el_tally(&tally, value, kAll);
  const double expected[] = {8, 40, 5, 232, 29, 4, 2, 9, 2};
  for (std::int64_t statistic = kElNumber; statistic <= kElMinimum; ++statistic) {
    EXPECT_DOUBLE_EQ(el_tally_result(&tally, statistic), expected[statistic]) << statistic;
  }
}

TEST_F(Statistics, ALargeMeanLosesNothing) {
  ElTally tally{};
  double time = 0;
  for (const double offset : {4, 7, 14}) {
    el_tally(&tally, 1e15 + offset, kAll);
    assign(time++, 1e15 + offset);
  }
  EXPECT_DOUBLE_EQ(el_tally_result(&tally, kElVariance), 158.0 / 9);
  EXPECT_DOUBLE_EQ(result(3, kElVariance), 158.0 / 9);
}

TEST_F(Statistics, RepeatedValuesAndTheOpenIntervalAreWeighedByTime) {
  assign(1, 10);
  assign(1.5, 10);
  EXPECT_DOUBLE_EQ(result(2, kElMean), 5);
  EXPECT_DOUBLE_EQ(result(2, kElVariance), 25);
  EXPECT_EQ(result(2, kElNumber), 2);
  EXPECT_EQ(result(2, kElMinimum), 0);
}

TEST_F(Statistics, TheInitialZeroCountsOnlyIfItHeld) {
  assign(0, 9);
  assign(0, 4);
  EXPECT_EQ(result(5, kElMinimum), 4);
  EXPECT_EQ(result(5, kElMaximum), 9);
  EXPECT_EQ(result(5, kElMean), 4);
}

TEST_F(Statistics, AResetRestartsFromTheCurrentValue) {
  assign(0, 9);
  assign(5, 4);
  el_accumulate_start(&accumulator, 10);
  EXPECT_EQ(result(10, kElMaximum), 4);
  EXPECT_EQ(result(10, kElMean), 0);
  assign(15, 2);
  EXPECT_DOUBLE_EQ(result(20, kElMean), 3);
  EXPECT_DOUBLE_EQ(result(20, kElVariance), 1);
  EXPECT_EQ(result(20, kElMaximum), 4);
}

TEST_F(Statistics, AHistogramClampsAndRespectsDecimalBoundaries) {
  el_histogram_make(kInMain, &histogram, 0, 0.3, 0.1, 0, "Bands");
  for (const double value : {-5.0, 0.1, 0.19, 0.3, 1e300}) el_histogram_count(kInMain, &histogram, value);
  EXPECT_THAT(cells<std::int64_t>(), ElementsAre(1, 2, 0, 2));
  EXPECT_THAT(play([&] { el_histogram_count(kInMain, &histogram, NAN); }), HasSubstr("not a number"));
}

TEST_F(Statistics, AnAccumulatedHistogramHoldsTimeSinceItsReset) {
  el_histogram_make(kInMain, &histogram, 0, 2, 1, 0, "Bands");
  el_shared.time = 3;
  el_histogram_hold(kInMain, &histogram, 0);
  el_shared.time = 4;
  el_histogram_reset(&histogram);
  el_shared.time = 6.5;
  el_histogram_hold(kInMain, &histogram, 1);
  EXPECT_THAT(cells<double>(), ElementsAre(0, 2.5, 0));
}

TEST_F(Statistics, ImpossibleHistogramsAreRefused) {
  const auto errorOf = [&](double low, double high, double width) {
    return play([&] { el_histogram_make(kInMain, &histogram, low, high, width, 0, "Bands"); });
  };
  EXPECT_EQ(errorOf(0, 9, 0),
            "the histogram `Bands` cannot run from 0 to 9 by 0: the width of a cell must be above 0");
  EXPECT_THAT(errorOf(9, 0, 1), HasSubstr("below the lower"));
  EXPECT_THAT(errorOf(0, 1e300, 1e-300), HasSubstr("too many cells"));
}

}  // namespace
}  // namespace elapse::rt
