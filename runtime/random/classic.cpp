#include "runtime/random/classic.h"

#include <array>

#include "runtime/library/maths.h"
#include "runtime/random/modern.h"

namespace elapse::rt {
namespace {

constexpr std::array<std::int64_t, 10> kDefaultSeeds = {2116429302, 683743814,  964393174, 1217426631,
                                                        618433579,  1157240309, 15726055,  48108509,
                                                        1797920909, 477424540};

// The classic gamma and binomial methods draw once for each stage or trial. Past this many, a variate would
// look like a hang, so a modern method takes over.
constexpr std::int64_t kMostDraws = 1'000'000;

constexpr double kLargestExactPoissonMean = 6;

constexpr std::uint64_t classicPower(std::uint64_t base, std::uint64_t exponent) {
  std::uint64_t result = 1;
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 != 0) result = classicProduct(result, base);
    base = classicProduct(base, base);
  }
  return result;
}

}  // namespace

// Streams past the tenth follow it round the cycle, about ten million draws apart.
std::int64_t defaultSeed(std::int64_t stream) {
  const auto number = static_cast<std::size_t>(stream);
  if (number <= kDefaultSeeds.size()) return kDefaultSeeds[number - 1];
  constexpr std::uint64_t kJump = classicPower(kClassicMultiplier, 10'000'019);
  return static_cast<std::int64_t>(
      classicProduct(kDefaultSeeds.back(), classicPower(kJump, number - kDefaultSeeds.size())));
}

double ClassicDraws::normal(double mean, double deviation) {
  while (true) {
    const double x = uniform();
    const double y = 2 * uniform() - 1;
    const double radius = x * x + y * y;
    if (radius <= 1) return mean + deviation * (x * x - y * y) * std::sqrt(2 * exponential()) / radius;
  }
}

double ClassicDraws::gamma(double shape) {
  if (shape > kMostDraws) {
    Xoshiro generator = modernStandIn();
    return ModernDraws(generator, isAntithetic_).gamma(shape);
  }
  const double whole = std::trunc(shape);
  const double sum = sumOfExponentials(static_cast<std::int64_t>(whole));
  return shape > whole ? sum + fractionalGamma(shape - whole) : sum;
}

// The logarithm of a product of draws, taken in parts so that the product can't underflow.
double ClassicDraws::sumOfExponentials(std::int64_t count) {
  double sum = 0;
  double product = 1;
  for (; count > 0; --count) {
    product *= uniform();
    if (product < 1e-290) {
      sum -= maths::log(product);
      product = 1;
    }
  }
  return sum - maths::log(product);
}

// Jöhnk's method.
double ClassicDraws::fractionalGamma(double shape) {
  while (true) {
    const double x = maths::pow(uniform(), 1 / shape);
    const double y = x + maths::pow(uniform(), 1 / (1 - shape));
    if (y <= 1) return x / y * exponential();
  }
}

std::int64_t ClassicDraws::poisson(double mean) {
  while (mean > kLargestExactPoissonMean) {
    const std::int64_t count = std::llround(normal(mean, std::sqrt(mean)));
    if (count >= 0) return count;
  }
  const double threshold = maths::exp(-mean);
  std::int64_t count = 0;
  double product = uniform();
  for (; product >= threshold; ++count) product *= uniform();
  return count;
}

std::int64_t ClassicDraws::binomial(std::int64_t trials, double chance) {
  if (trials > kMostDraws) {
    Xoshiro generator = modernStandIn();
    return ModernDraws(generator, isAntithetic_).binomial(trials, chance);
  }
  std::int64_t successes = 0;
  for (; trials > 0; --trials) successes += uniform() <= chance ? 1 : 0;
  return successes;
}

Xoshiro ClassicDraws::modernStandIn() { return Xoshiro::keyed({static_cast<std::uint64_t>(step())}); }

}  // namespace elapse::rt
