#include <gtest/gtest.h>

#include <cmath>

#include "runtime/experiment/estimate.h"
#include "runtime/experiment/replication.h"
#include "runtime/experiment/warm_up.h"
#include "runtime/report/csv_layout.h"
#include "runtime/text/text.h"

namespace elapse::rt {
namespace {

TEST(Estimate, CriticalValuesAreThoseOfThePublishedTables) {
  const std::pair<std::uint64_t, double> published[] = {{1, 12.7062},  {2, 4.3027},    {3, 3.1824},
                                                        {10, 2.2281},  {29, 2.0452},   {120, 1.9799},
                                                        {500, 1.9647}, {1000, 1.9623}, {1'000'000, 1.9600}};
  for (const auto& [degrees, value] : published) EXPECT_NEAR(criticalT(degrees), value, 0.00005) << degrees;
  // No step where the method changes.
  EXPECT_NEAR(criticalT(498) - criticalT(499), criticalT(499) - criticalT(500), 1e-7);
}

TEST(Estimate, LosesNothingToALargeMean) {
  Estimate estimate;
  estimate.add(1e12 + 1);
  EXPECT_FALSE(estimate.halfWidth());
  estimate.add(1e12 + 2);
  estimate.add(1e12 + 3);
  EXPECT_EQ(estimate.mean(), 1e12 + 2);
  EXPECT_NEAR(estimate.halfWidth().value_or(0), 4.3027 / std::sqrt(3), 0.0001);
}

std::vector<double> tabulated(double (*value)(int)) {
  std::vector<double> values(200);
  for (int index = 0; index < 200; ++index) values[index] = value(index);
  return values;
}

TEST(Mser, CutsWhereTheStartEnds) {
  EXPECT_EQ(mser5(tabulated([](int index) { return (index < 40 ? 9.0 : 0) + index % 2; })), 40U);
  EXPECT_EQ(mser5(tabulated([](int index) { return 1.0 * (index % 2); })), 0U);
  EXPECT_EQ(mser5(tabulated([](int index) { return 0.1 * (index + 1) / (index + 1); })), 0U);
  EXPECT_EQ(mser5(tabulated([](int index) { return 1.0 * index; })), std::nullopt);
}

TEST(Series, HoldsTheMeanOfEachIntervalInBoundedMemory) {
  ElProgram program{};
  program.run = [] {
    for (int step = 0; step < 4096; ++step) {
      el_series(nullptr, makeText(nullptr, "stairs"), step);
      el_simulate_until(nullptr, step + 1);
    }
  };
  RunSettings settings;
  settings.observation = {.isExperiment = true, .recordsSeries = true, .warmUp = 100.5};
  const std::vector<Series> all = replicate(program, settings).findings.series;
  ASSERT_EQ(all.size(), 1U);
  ASSERT_EQ(all[0].intervals.size(), 512U);
  EXPECT_EQ(all[0].width, 8);
  for (int index = 0; index < 512; ++index) {
    EXPECT_EQ(all[0].intervals[index].weight, 8);
    EXPECT_EQ(all[0].intervals[index].sum / 8, 8 * index + 3.5);
  }
}

TEST(CsvLayout, TheOrderOfColumnsDoesNotDependOnWhichRunFinishesFirst) {
  RunRecord first;
  first.findings.results = {{"a", 1}, {"b", 2}, {"c", 3}};
  RunRecord second;
  second.ordinal = 1;
  second.findings.results = {{"d", 4}, {"c", 5}, {"a", 6}};
  const Options options;
  CsvLayout layout(options);
  EXPECT_TRUE(layout.admit(second));
  EXPECT_TRUE(layout.admit(first));
  EXPECT_EQ(layout.header() + layout.row(second), "replication,a,b,c,d\n2,6,,5,4\n");
}

}  // namespace
}  // namespace elapse::rt
