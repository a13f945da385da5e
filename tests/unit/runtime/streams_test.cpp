#include <cmath>
#include <set>

#include "runtime/random/xoshiro.h"
#include "tests/unit/runtime/library_fixture.h"

namespace elapse::rt {
namespace {

class Streams : public LibraryTest {
 protected:
  double firstDraw(std::int64_t stream, std::optional<std::int64_t> assigned = std::nullopt) {
    double value = 0;
    inRun([&] {
      if (assigned) el_set_seed(kAt, stream, *assigned);
      value = el_random(kAt, stream);
    });
    return value;
  }
};

TEST_F(Streams, TheClassicGeneratorHasThePublishedSequence) {
  inRun([] {
    for (const double expected : {0.924530, 0.178295, 0.242751})
      EXPECT_NEAR(el_random(kAt, 1), expected, 1e-6);
    EXPECT_EQ(el_seed(kAt, 10), 477424540);
    el_set_seed(kAt, 2, 1);
    for (const std::int64_t expected : {630360016, 1549035330, 264620982}) {
      EXPECT_EQ(el_random(kAt, 2), static_cast<double>(expected) / 2147483647);
      EXPECT_EQ(el_seed(kAt, 2), expected);
    }
  });
}

// Stream 2 runs beside stream 1, and supplies the uniform variates for each formula.
TEST_F(Streams, ClassicVariatesFollowTheirFormulas) {
  for (const std::int64_t sign : {1, -1}) {
    inRun([=] {
      el_set_seed(kAt, 2, el_seed(kAt, 1));
      const auto u = [=] { return sign > 0 ? el_random(kAt, 2) : 1 - el_random(kAt, 2); };
      for (int pass = 0; pass < 50; ++pass) {
        EXPECT_EQ(el_uniform(kAt, 2, 5, sign), 2 + 3 * u());
        EXPECT_EQ(el_randi(kAt, 3, 8, sign), 3 + static_cast<int>(u() * 6));
        EXPECT_EQ(el_exponential(kAt, 1.7, sign), -1.7 * std::log(u()));
        EXPECT_DOUBLE_EQ(el_erlang(kAt, 3, 2, sign), -1.5 * std::log(u() * u()));
        EXPECT_DOUBLE_EQ(el_weibull(kAt, 2, 3, sign), 3 * std::sqrt(-std::log(u())));
        EXPECT_EQ(el_binomial(kAt, 2, 0.4, sign), (u() <= 0.4 ? 1 : 0) + (u() <= 0.4 ? 1 : 0));
        double x = 1;
        double y = 1;
        while (x * x + y * y > 1) {
          x = u();
          y = 2 * u() - 1;
        }
        EXPECT_DOUBLE_EQ(el_normal(kAt, 50, 2, sign),
                         50 + 2 * (x * x - y * y) * std::sqrt(-2 * std::log(u())) / (x * x + y * y));
      }
      EXPECT_EQ(el_seed(kAt, 1), el_seed(kAt, 2));
    });
  }
}

TEST_F(Streams, MoreClassicStreamsCanBeReserved) {
  EXPECT_THAT(failureOf([] { el_random(kAt, 11); }),
              AllOf(HasSubstr("stream 11"), HasSubstr("has 10 seeds")));
  inRun([] {
    el_reserve_seeds(kAt, 0);
    EXPECT_EQ(el_seed_count(), 0);
    el_reserve_seeds(kAt, 500);
    std::set<double> values;
    for (std::int64_t stream = 1; stream <= el_seed_count(); ++stream) values.insert(el_random(kAt, stream));
    EXPECT_EQ(values.size(), 500U);
  });
  EXPECT_THAT(failureOf([] {
                el_random(kAt, 1);
                el_reserve_seeds(kAt, 0);
                el_random(kAt, 1);
              }),
              HasSubstr("released"));
}

// Worked by hand: the first is rotl(1 + 4, 23) + 1, and the state becomes 7, 0, 262146, 6 * 2^45.
TEST(Xoshiro, StartsAsItsDefinitionSays) {
  Xoshiro generator{{1, 2, 3, 4}};
  EXPECT_EQ(generator.next(), 41943041U);
  EXPECT_THAT(generator.state, ElementsAre(7, 0, 262146, 6ULL << 45));
  EXPECT_EQ(generator.next(), 58720359U);
}

TEST_F(Streams, EachPartOfTheModernKeyCounts) {
  std::set<double> values;
  for (const std::uint64_t seed : {1, 2}) {
    for (const std::uint64_t replication : {1, 2}) {
      settings_.seed = seed;
      settings_.replication = replication;
      for (const std::int64_t stream : {1, 2, 1'000'000}) {
        values.insert({firstDraw(stream), firstDraw(stream, 1), firstDraw(stream, 2)});
        EXPECT_EQ(firstDraw(stream), 1 - firstDraw(-stream));
      }
    }
  }
  EXPECT_EQ(values.size(), 36U);
}

TEST_F(Streams, AProgramCanAskForTheModernGenerator) {
  const double classic = firstDraw(1);
  program_.usesModernGenerator = 1;
  const double modern = firstDraw(1);
  EXPECT_NE(modern, classic);
  settings_.seed = 1;
  EXPECT_EQ(firstDraw(1), modern);
}

TEST_F(Streams, ASavedSeedRepeatsTheDrawsOnBothGenerators) {
  for (const int isModern : {0, 1}) {
    program_.usesModernGenerator = isModern;
    inRun([] {
      std::set<double> values;
      for (int pair = 0; pair < 2000; ++pair) {
        const std::int64_t saved = el_seed(kAt, 1);
        const double plain = el_random(kAt, 1);
        el_set_seed(kAt, 1, saved);
        ASSERT_EQ(el_random(kAt, -1), 1 - plain);
        values.insert(plain);
      }
      EXPECT_EQ(values.size(), 2000U);
    });
  }
}

TEST_F(Streams, LimitingCasesAreExact) {
  for (const int isModern : {0, 1}) {
    program_.usesModernGenerator = isModern;
    inRun([] {
      EXPECT_EQ(el_uniform(kAt, 2, 2, 1), 2);
      EXPECT_EQ(el_randi(kAt, 4, 4, 1), 4);
      EXPECT_EQ(el_normal(kAt, 3, 0, 1), 3);
      EXPECT_EQ(el_triang(kAt, 1, 1, 1, 1), 1);
      EXPECT_EQ(el_poisson(kAt, 0, 1), 0);
      EXPECT_EQ(el_binomial(kAt, 9, 0, 1), 0);
      EXPECT_EQ(el_binomial(kAt, 9, 1, 1), 9);
      double sum = 0;
      for (int pass = 0; pass < 4000; ++pass) sum += el_beta(kAt, 1e-6, 3e-6, 1);
      EXPECT_NEAR(sum / 4000, 0.25, 0.03);
    });
  }
}

TEST_F(Streams, BadArgumentsAreShown) {
  EXPECT_EQ(failureOf([] { el_exponential(kAt, -2.5, 1); }),
            "`exponential.f` needs a finite mean of 0 or more, but was given -2.5");
  EXPECT_THAT(failureOf([] { el_random(kAt, 0); }), HasSubstr("stream 0"));
  EXPECT_THAT(failureOf([] { el_random(kAt, INT64_MIN); }), HasSubstr("no random number stream"));
  EXPECT_THAT(failureOf([] { el_set_seed(kAt, 1, 0); }), HasSubstr("from 1 to 2147483646"));
  EXPECT_THAT(failureOf([] { el_seed(kAt, -1); }), HasSubstr("is -1"));
  EXPECT_THAT(failureOf([] { el_uniform(kAt, 5, 2, 1); }), HasSubstr("5 and 2"));
  EXPECT_THAT(failureOf([] { el_randi(kAt, 5, 2, 1); }), HasSubstr("5 and 2"));
  EXPECT_THAT(failureOf([] { el_erlang(kAt, 1, 0, 1); }), HasSubstr("stages"));
  EXPECT_THAT(failureOf([] { el_normal(kAt, 0, NAN, 1); }), HasSubstr("NaN"));
  EXPECT_THAT(failureOf([] { el_log_normal(kAt, 0, 1, 1); }), HasSubstr("positive mean"));
  EXPECT_THAT(failureOf([] { el_gamma(kAt, 1, INFINITY, 1); }), HasSubstr("inf"));
  EXPECT_THAT(failureOf([] { el_beta(kAt, 1, -1, 1); }), HasSubstr("1 and -1"));
  EXPECT_THAT(failureOf([] { el_binomial(kAt, 3, 1.5, 1); }), HasSubstr("1.5"));
  EXPECT_THAT(failureOf([] { el_weibull(kAt, 0, 1, 1); }), HasSubstr("shape"));
  EXPECT_THAT(failureOf([] { el_poisson(kAt, 1e30, 1); }), HasSubstr("1e+30"));
  EXPECT_THAT(failureOf([] { el_triang(kAt, 1, 7, 5, 1); }), HasSubstr("1, 7 and 5"));
}

}  // namespace
}  // namespace elapse::rt
