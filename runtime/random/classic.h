// SIMSCRIPT's generator and its variate methods. The number and order of the draws are part of the contract.
#pragma once

#include <cmath>
#include <cstdint>

#include "runtime/library/maths.h"
#include "runtime/random/xoshiro.h"

namespace elapse::rt {

inline constexpr std::uint64_t kClassicModulus = 2147483647;
inline constexpr std::uint64_t kClassicMultiplier = 630360016;

// The modulus is 2^31 - 1, so the high bits of the product fold onto the low ones without a division.
constexpr std::uint64_t classicProduct(std::uint64_t left, std::uint64_t right) {
  const std::uint64_t product = left * right;
  const std::uint64_t folded = (product & kClassicModulus) + (product >> 31);
  return folded >= kClassicModulus ? folded - kClassicModulus : folded;
}

// The value that `seed.v(stream)` starts with.
std::int64_t defaultSeed(std::int64_t stream);

class ClassicDraws {
 public:
  ClassicDraws(std::int64_t& seed, bool isAntithetic) : seed_(&seed), isAntithetic_(isAntithetic) {}

  double uniform() {
    const double value = static_cast<double>(step()) / static_cast<double>(kClassicModulus);
    return isAntithetic_ ? 1 - value : value;
  }

  // From 0 to `last`. A uniform variate is far enough below 1 that rounding can't carry it past the end.
  std::uint64_t upTo(std::uint64_t last) {
    return static_cast<std::uint64_t>(uniform() * (static_cast<double>(last) + 1));
  }

  double exponential() { return -maths::log(uniform()); }  // With mean 1.
  double normal(double mean, double deviation);
  double gamma(double shape);  // With scale 1.
  std::int64_t poisson(double mean);
  std::int64_t binomial(std::int64_t trials, double chance);
  double spareUniform() { return uniform(); }

 private:
  std::int64_t step() {
    return *seed_ = static_cast<std::int64_t>(
               classicProduct(static_cast<std::uint64_t>(*seed_), kClassicMultiplier));
  }

  double sumOfExponentials(std::int64_t count);
  double fractionalGamma(double shape);
  Xoshiro modernStandIn();

  std::int64_t* seed_;
  bool isAntithetic_;
};

}  // namespace elapse::rt
