#include "runtime/random/modern.h"

#include <cmath>
#include <numbers>
#include <optional>

#include "runtime/library/maths.h"

namespace elapse::rt {
namespace {

// The transformed rejection methods hold from this mean up. Below it, a search from 0 is short.
constexpr double kLeastRejectionMean = 10;

// log P(count) for a Poisson variate, where `excess` is count - mean. The usual formula subtracts terms near
// mean * log(mean), and for a large mean nothing of the answer is left.
double logPoissonChance(double count, double mean, double excess) {
  if (count < 16) return count * maths::log(mean) - mean - maths::log(maths::tgamma(count + 1));
  const double square = count * count;
  const double stirling =
      (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - 1.0 / 1680 / square) / square) / square) / count;
  return excess - count * maths::log1p(excess / mean) - maths::log(2 * std::numbers::pi * count) / 2 -
         stirling;
}

// A mean kept in two parts, so that counts past 2^53 still have their last digits.
struct SplitMean {
  explicit SplitMean(double mean)
      : whole(static_cast<std::int64_t>(mean)), fraction(mean - std::floor(mean)) {}

  // floor(mean + offset), or nothing if that is negative or far beyond any count that can occur.
  std::optional<std::int64_t> countAt(double offset) const {
    if (std::fabs(offset) > 0x1p60) return std::nullopt;
    const std::int64_t count = whole + static_cast<std::int64_t>(std::floor(fraction + offset));
    return count < 0 ? std::nullopt : std::optional(count);
  }

  double excessOf(std::int64_t count) const { return static_cast<double>(count - whole) - fraction; }

  std::int64_t whole;
  double fraction;
};

// Inversion, given P(0) and P(k) / P(k - 1). The search also ends where the chances are lost in rounding.
template <typename Ratio>
std::int64_t searchFromZero(double uniform, double chance, Ratio ratioAt) {
  std::int64_t count = 0;
  while (uniform > chance) {
    uniform -= chance;
    chance *= ratioAt(static_cast<double>(count + 1));
    if (chance < 0x1p-60) break;
    ++count;
  }
  return count;
}

}  // namespace

double mirrorExponential(double value) {
  return value < std::numbers::ln2 ? -maths::log(-maths::expm1(-value)) : -maths::log1p(-maths::exp(-value));
}

std::uint64_t ModernDraws::finishUpTo(Xoshiro& generator, std::uint64_t count, __uint128_t product) {
  const bool isWholeRange = count == 0;
  if (isWholeRange) return generator.next();
  const std::uint64_t biased = -count % count;
  while (static_cast<std::uint64_t>(product) < biased) product = __uint128_t{generator.next()} * count;
  return static_cast<std::uint64_t>(product >> 64);
}

double ModernDraws::spareUniform() const {
  Xoshiro spare = generator_->offshoot();
  return ModernDraws(spare, isAntithetic_).uniform();
}

template <typename Attempt>
auto ModernDraws::untilAccepted(Attempt attempt) {
  if (const auto value = attempt(*this)) return *value;
  Xoshiro spare = generator_->offshoot();
  ModernDraws retries(spare, isAntithetic_);
  while (true) {
    if (const auto value = attempt(retries)) return *value;
  }
}

// Marsaglia and Tsang, "A simple method for generating gamma variables".
double ModernDraws::gamma(double shape) {
  if (shape < 1) {
    const double shrinkage = maths::exp(-exponential() / shape);
    return shrinkage * gamma(shape + 1);
  }
  const double d = shape - 1.0 / 3;
  const double c = 1 / (3 * std::sqrt(d));
  return untilAccepted([=](ModernDraws& draws) -> std::optional<double> {
    const double z = draws.normal(0, 1);
    const double u = draws.generator_->uniform();
    const double t = c * z;
    if (t <= -1) return std::nullopt;
    const double growth = t * (3 + t * (3 + t));  // (1 + t)^3 - 1, which keeps its digits when t is tiny.
    const bool isAccepted =
        u < 1 - 0.0331 * z * z * z * z || maths::log(u) < z * z / 2 + d * (3 * maths::log1p(t) - growth);
    return isAccepted ? std::optional(d * (1 + t) * (1 + t) * (1 + t)) : std::nullopt;
  });
}

std::int64_t ModernDraws::poisson(double mean) {
  if (mean >= kLeastRejectionMean) return largePoisson(mean);
  return searchFromZero(uniform(), maths::exp(-mean), [=](double count) { return mean / count; });
}

// PTRS, from Hörmann, "The transformed rejection method for generating Poisson random variables".
std::int64_t ModernDraws::largePoisson(double mean) {
  const SplitMean centre(mean);
  const double b = 0.931 + 2.53 * std::sqrt(mean);
  const double a = -0.059 + 0.02483 * b;
  const double squeeze = 0.9277 - 3.6224 / (b - 2);
  return untilAccepted([&](ModernDraws& draws) -> std::optional<std::int64_t> {
    const double u = draws.uniform() - 0.5;
    const double v = draws.generator_->uniform();
    const double edge = 0.5 - std::fabs(u);
    const std::optional<std::int64_t> count = centre.countAt((2 * a / edge + b) * u + 0.43);
    if (!count || (edge >= 0.07 && v <= squeeze)) return count;
    const double height = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b);
    const double logChance = logPoissonChance(static_cast<double>(*count), mean, centre.excessOf(*count));
    return maths::log(height) <= logChance ? count : std::nullopt;
  });
}

std::int64_t ModernDraws::binomial(std::int64_t trials, double chance) {
  if (chance > 0.5) return trials - ModernDraws(*generator_, !isAntithetic_).binomial(trials, 1 - chance);
  const auto n = static_cast<double>(trials);
  if (n * chance >= kLeastRejectionMean) return largeBinomial(trials, chance);
  const double odds = chance / (1 - chance);
  return searchFromZero(uniform(), maths::exp(n * maths::log1p(-chance)),
                        [=](double count) { return odds * (n - count + 1) / count; });
}

// BTRS, from Hörmann, "The generation of binomial random variates".
std::int64_t ModernDraws::largeBinomial(std::int64_t trials, double chance) {
  const double mean = static_cast<double>(trials) * chance;
  const SplitMean centre(mean);
  const double deviation = std::sqrt(mean * (1 - chance));
  const double b = 1.15 + 2.53 * deviation;
  const double a = -0.0873 + 0.0248 * b + 0.01 * chance;
  const double squeeze = 0.92 - 4.2 / b;
  // A binomial chance is proportional to the product of Poisson chances for the successes and the failures.
  const auto logWeight = [&](std::int64_t count) {
    const double excess = centre.excessOf(count);
    return logPoissonChance(static_cast<double>(count), mean, excess) +
           logPoissonChance(static_cast<double>(trials - count), static_cast<double>(trials) - mean, -excess);
  };
  return untilAccepted([&](ModernDraws& draws) -> std::optional<std::int64_t> {
    const double u = draws.uniform() - 0.5;
    const double v = draws.generator_->uniform();
    const double edge = 0.5 - std::fabs(u);
    const std::optional<std::int64_t> count = centre.countAt((2 * a / edge + b) * u + 0.5);
    if (!count || *count > trials) return std::nullopt;
    if (edge >= 0.07 && v <= squeeze) return count;
    const double height = v * (2.83 + 5.1 / b) * deviation / (a / (edge * edge) + b);
    const std::int64_t mode = centre.whole + (centre.fraction + chance >= 1 ? 1 : 0);
    return maths::log(height) <= logWeight(*count) - logWeight(mode) ? count : std::nullopt;
  });
}

}  // namespace elapse::rt
