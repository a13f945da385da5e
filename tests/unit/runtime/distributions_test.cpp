// Each distribution against its distribution function, on both generators, plain and antithetic.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "runtime/random/ziggurat.h"
#include "tests/unit/runtime/library_fixture.h"

namespace elapse::rt {
namespace {

using Cdf = std::function<double(double)>;

double normalCdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

// By the power series of the incomplete gamma function.
Cdf gammaCdf(double mean, double shape) {
  return [=](double value) {
    const double x = value * shape / mean;
    double sum = 0;
    double term = 1;
    for (int n = 1; term > sum * 1e-12; ++n) {
      sum += term;
      term *= x / (shape + n);
    }
    return sum * std::exp(shape * std::log(x) - x - std::lgamma(shape + 1));
  };
}

Cdf countCdf(int last, const std::function<double(int)>& logChance) {
  std::vector<double> totals;
  for (int count = 0; count <= last; ++count) totals.push_back(std::exp(logChance(count)));
  std::partial_sum(totals.begin(), totals.end(), totals.begin());
  return [=](double value) { return value < 0 ? 0 : totals.at(static_cast<std::size_t>(value)); };
}

Cdf poissonCdf(double mean) {
  return countCdf(2000, [=](int k) { return k * std::log(mean) - mean - std::lgamma(k + 1); });
}

Cdf binomialCdf(int n, double p) {
  return countCdf(n, [=](int k) {
    return std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1) + k * std::log(p) +
           (n - k) * std::log1p(-p);
  });
}

Cdf nearlyNormal(double mean, double variance) {
  return [=](double value) { return normalCdf((value - mean) / std::sqrt(variance)); };
}

struct Distribution {
  std::string name;
  std::function<double(std::int64_t stream)> draw;
  Cdf cdf;
  bool isCount = false;
  Cdf classicCdf = nullptr;  // Where the classic method is only an approximation.
};

template <typename Function, typename... Arguments>
auto with(Function function, Arguments... arguments) {
  return [=](std::int64_t stream) { return static_cast<double>(function(kAt, arguments..., stream)); };
}

// A rounded normal variate, drawn again if it is negative.
Cdf classicPoissonCdf(double mean) {
  const Cdf normal = nearlyNormal(mean, mean);
  return [=](double count) { return (normal(count + 0.5) - normal(-0.5)) / (1 - normal(-0.5)); };
}

std::vector<Distribution> distributions() {
  const double logVariance = std::log(1.25);
  return {
      {"Random", with(el_random), [](double x) { return x; }},
      {"Uniform", with(el_uniform, -2, 6), [](double x) { return (x + 2) / 8; }},
      {"Randi", with(el_randi, -2, 4), [](double k) { return (k + 3) / 7; }, true},
      {"RandiWide", with(el_randi, 0, 3LL << 61), [](double k) { return k / 0x3p61; }},
      {"RandiWholeRange", with(el_randi, INT64_MIN, INT64_MAX), [](double k) { return k / 0x1p64 + 0.5; }},
      {"Exponential", with(el_exponential, 3), [](double x) { return 1 - std::exp(-x / 3); }},
      {"Erlang", with(el_erlang, 6, 3), gammaCdf(6, 3)},
      {"ErlangLong", with(el_erlang, 6, 900), gammaCdf(6, 900)},
      {"Normal", with(el_normal, 10, 2), nearlyNormal(10, 4)},
      {"LogNormal", with(el_log_normal, 4, 2),
       [=](double x) { return nearlyNormal(std::log(4) - logVariance / 2, logVariance)(std::log(x)); }},
      {"GammaSmall", with(el_gamma, 2, 0.3), gammaCdf(2, 0.3)},
      {"GammaOne", with(el_gamma, 2, 1), gammaCdf(2, 1)},
      {"Gamma", with(el_gamma, 5, 2.7), gammaCdf(5, 2.7)},
      {"GammaHuge", with(el_gamma, 1, 1e16), nearlyNormal(1, 1e-16)},
      {"Beta", with(el_beta, 2, 3), [](double x) { return x * x * (6 - 8 * x + 3 * x * x); }},
      {"BetaArcsine", with(el_beta, 0.5, 0.5),
       [](double x) { return 2 * std::asin(std::sqrt(x)) / std::numbers::pi; }},
      {"Binomial", with(el_binomial, 12, 0.3), binomialCdf(12, 0.3), true},
      {"BinomialEven", with(el_binomial, 20, 0.5), binomialCdf(20, 0.5), true},
      {"BinomialLikely", with(el_binomial, 300, 0.85), binomialCdf(300, 0.85), true},
      {"BinomialRare", with(el_binomial, 1'000'000'000'000, 3e-12), poissonCdf(3), true},
      {"BinomialHuge", with(el_binomial, 4'000'000'000'000'000'000, 0.25), nearlyNormal(1e18, 0.75e18)},
      {"Weibull", with(el_weibull, 1.5, 4), [](double x) { return 1 - std::exp(-std::pow(x / 4, 1.5)); }},
      {"Poisson", with(el_poisson, 3.5), poissonCdf(3.5), true},
      {"PoissonTen", with(el_poisson, 10), poissonCdf(10), true, classicPoissonCdf(10)},
      {"PoissonLarge", with(el_poisson, 700.5), poissonCdf(700.5), true, classicPoissonCdf(700.5)},
      {"PoissonHuge", with(el_poisson, 1e17), nearlyNormal(1e17, 1e17)},
      {"Triangular", with(el_triang, 1, 2, 5),
       [](double x) { return x < 2 ? (x - 1) * (x - 1) / 4 : 1 - (5 - x) * (5 - x) / 12; }},
  };
}

// Kolmogorov's statistic, times the root of the sample size. For counts it is on the cautious side.
double scaledDistance(std::vector<double> sample, const Cdf& cdf, bool isCount) {
  std::ranges::sort(sample);
  const auto size = static_cast<double>(sample.size());
  double distance = 0;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    const double upTo = cdf(sample[i]);
    const double below = isCount ? cdf(sample[i] - 1) : upTo;
    if (!std::isfinite(upTo)) return INFINITY;
    distance =
        std::max({distance, static_cast<double>(i + 1) / size - upTo, below - static_cast<double>(i) / size});
  }
  return distance * std::sqrt(size);
}

constexpr double kDistanceAtOneInTenThousand = 2.23;

double correlation(const std::vector<double>& first, const std::vector<double>& second) {
  const auto centred = [](std::vector<double> values) {
    const auto mean =
        static_cast<double>(std::accumulate(values.begin(), values.end(), 0.0L) / values.size());
    for (double& value : values) value -= mean;
    return values;
  };
  const auto dot = [](const auto& x, const auto& y) {
    return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
  };
  const std::vector<double> x = centred(first);
  const std::vector<double> y = centred(second);
  return dot(x, y) / std::sqrt(dot(x, x) * dot(y, y));
}

class Variates : public LibraryTest, public testing::WithParamInterface<Distribution> {
 protected:
  std::vector<double> sample(std::int64_t stream, std::size_t size = 10'000) {
    std::vector<double> values(size);
    inRun([&] { std::ranges::generate(values, [&] { return GetParam().draw(stream); }); });
    return values;
  }

  void expectFit(const Cdf& cdf) {
    for (const std::int64_t stream : {1, -2}) {
      EXPECT_LT(scaledDistance(sample(stream), cdf, GetParam().isCount), kDistanceAtOneInTenThousand)
          << "stream " << stream;
    }
  }
};

TEST_P(Variates, FitOnTheClassicGenerator) {
  expectFit(GetParam().classicCdf ? GetParam().classicCdf : GetParam().cdf);
}

TEST_P(Variates, FitOnTheModernGenerator) {
  settings_.seed = 2024;
  expectFit(GetParam().cdf);
}

// A perfect mirror of the most skewed one, the gamma with shape 0.3, has a correlation near -0.3.
TEST_P(Variates, ModernAntitheticDrawsOpposeThePlainOnesAndStayInStep) {
  settings_.seed = 7;
  EXPECT_LT(correlation(sample(3, 3000), sample(-3, 3000)), -0.2);
}

INSTANTIATE_TEST_SUITE_P(All, Variates, testing::ValuesIn(distributions()),
                         [](const auto& info) { return info.param.name; });

// The wedges and the tail hold about 2% of the draws, too few for the tests above to judge.
void expectFineFit(double (*draw)(Xoshiro&), const Cdf& cdf, double low, double high) {
  constexpr int kDraws = 4'000'000;
  constexpr int kCells = 200;
  const double width = (high - low) / kCells;
  std::vector<int> counts(kCells);
  Xoshiro generator = Xoshiro::keyed({1});
  for (int i = 0; i < kDraws; ++i)
    ++counts[std::clamp(static_cast<int>((draw(generator) - low) / width), 0, kCells - 1)];
  double chiSquare = 0;
  for (int cell = 0; cell < kCells; ++cell) {
    const double above = cell + 1 == kCells ? 1 : cdf(low + (cell + 1) * width);
    const double expected = kDraws * (above - (cell == 0 ? 0 : cdf(low + cell * width)));
    chiSquare += std::pow(counts[cell] - expected, 2) / expected;
  }
  EXPECT_LT(chiSquare, 282);  // Passed with chance 0.9999, at 199 degrees of freedom.
}

TEST(Ziggurat, ExponentialFitsIntoTheTail) {
  expectFineFit(standardExponential, [](double x) { return 1 - std::exp(-x); }, 0, 10);
}

TEST(Ziggurat, NormalFitsIntoTheTails) { expectFineFit(standardNormal, normalCdf, -4.2, 4.2); }

TEST(Ziggurat, TheLayersReachThePeak) {
  EXPECT_NEAR(kExponentialZiggurat.floors.back(), 1, 1e-11);
  EXPECT_NEAR(kNormalZiggurat.floors.back(), 1, 1e-11);
}

}  // namespace
}  // namespace elapse::rt
