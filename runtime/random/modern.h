// Variates from the modern generator. All the methods are exact.
//
// An antithetic draw advances the generator exactly as the plain draw would, so two runs that use streams s
// and -s stay paired draw for draw. That is why a rejection method takes only its first attempt from the
// stream, and any others from an offshoot.
#pragma once

#include <cstdint>

#include "runtime/random/xoshiro.h"
#include "runtime/random/ziggurat.h"

namespace elapse::rt {

// The standard exponential variate at the opposite quantile.
double mirrorExponential(double value);

class ModernDraws {
 public:
  ModernDraws(Xoshiro& generator, bool isAntithetic) : generator_(&generator), isAntithetic_(isAntithetic) {}

  double uniform() {
    const double value = generator_->uniform();
    return isAntithetic_ ? 1 - value : value;
  }

  // From 0 to `last`, without bias, by Lemire's multiplication.
  std::uint64_t upTo(std::uint64_t last) {
    const std::uint64_t count = last + 1;
    const __uint128_t product = __uint128_t{generator_->next()} * count;
    auto chosen = static_cast<std::uint64_t>(product >> 64);
    if (static_cast<std::uint64_t>(product) <= last) [[unlikely]]
      chosen = finishUpTo(*generator_, count, product);
    return isAntithetic_ ? last - chosen : chosen;
  }

  // With mean 1.
  double exponential() {
    const double value = standardExponential(*generator_);
    return isAntithetic_ ? mirrorExponential(value) : value;
  }

  double normal(double mean, double deviation) {
    const double value = standardNormal(*generator_);
    return mean + deviation * (isAntithetic_ ? -value : value);
  }

  double gamma(double shape);  // With scale 1.
  std::int64_t poisson(double mean);
  std::int64_t binomial(std::int64_t trials, double chance);

  // A uniform variate that leaves the stream where it is.
  double spareUniform() const;

 private:
  static std::uint64_t finishUpTo(Xoshiro& generator, std::uint64_t count, __uint128_t product);

  template <typename Attempt>
  auto untilAccepted(Attempt attempt);

  std::int64_t largePoisson(double mean);
  std::int64_t largeBinomial(std::int64_t trials, double chance);

  Xoshiro* generator_;
  bool isAntithetic_;
};

}  // namespace elapse::rt
