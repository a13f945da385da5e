// The variates that cost much more than a call.
#include <cmath>

#include "runtime/library/maths.h"
#include "runtime/random/streams.h"
#include "runtime/text/arguments.h"
#include "runtime/text/message.h"

using namespace elapse::rt;

namespace {

// Leaves room below the largest integer for any count that can be drawn.
constexpr double kLargestPoissonMean = 1e18;

double drawGamma(ElAt at, double mean, double shape, std::int64_t stream) {
  return drawFrom(at, stream, [=](auto draws) { return draws.gamma(shape); }) / shape * mean;
}

}  // namespace

double el_erlang(ElAt at, double mean, std::int64_t stages, std::int64_t stream) {
  require(at, isNotNegative(mean), "erlang.f", "a finite mean of 0 or more", mean);
  require(at, stages >= 1, "erlang.f", "1 or more stages", stages);
  return drawGamma(at, mean, static_cast<double>(stages), stream);
}

double el_gamma(ElAt at, double mean, double shape, std::int64_t stream) {
  require(at, isNotNegative(mean), "gamma.f", "a finite mean of 0 or more", mean);
  require(at, isPositive(shape), "gamma.f", "a finite, positive shape", shape);
  return drawGamma(at, mean, shape, stream);
}

double el_log_normal(ElAt at, double mean, double deviation, std::int64_t stream) {
  require(at, isPositive(mean), "log.normal.f", "a finite, positive mean", mean);
  require(at, isNotNegative(deviation), "log.normal.f", "a finite standard deviation of 0 or more",
          deviation);
  const double variance = maths::log1p((deviation / mean) * (deviation / mean));
  require(at, isFinite(variance), "log.normal.f", "a mean and a deviation of comparable size", mean,
          deviation);
  return maths::exp(el_normal(at, maths::log(mean) - variance / 2, std::sqrt(variance), stream));
}

double el_beta(ElAt at, double first, double second, std::int64_t stream) {
  require(at, isPositive(first) && isPositive(second), "beta.f", "two finite, positive shapes", first,
          second);
  return drawFrom(at, stream, [=](auto draws) {
    const double x = draws.gamma(first);
    const double y = draws.gamma(second);
    if (x + y > 0) return x / (x + y);
    // Tiny shapes can make both underflow. One is then vastly the larger, with odds in the ratio of the
    // shapes.
    return draws.spareUniform() < first / (first + second) ? 1.0 : 0.0;
  });
}

std::int64_t el_binomial(ElAt at, std::int64_t trials, double chance, std::int64_t stream) {
  require(at, trials >= 0, "binomial.f", "0 or more trials", trials);
  require(at, chance >= 0 && chance <= 1, "binomial.f", "a probability from 0 to 1", chance);
  return drawFrom(at, stream, [=](auto draws) { return draws.binomial(trials, chance); });
}

double el_weibull(ElAt at, double shape, double scale, std::int64_t stream) {
  require(at, isPositive(shape), "weibull.f", "a finite, positive shape", shape);
  require(at, isPositive(scale), "weibull.f", "a finite, positive scale", scale);
  return scale * maths::pow(el_exponential(at, 1, stream), 1 / shape);
}

std::int64_t el_poisson(ElAt at, double mean, std::int64_t stream) {
  require(at, mean >= 0 && mean <= kLargestPoissonMean, "poisson.f", "a mean from 0 to 1e+18", mean);
  return drawFrom(at, stream, [=](auto draws) { return draws.poisson(mean); });
}

double el_triang(ElAt at, double low, double mode, double high, std::int64_t stream) {
  const double range = high - low;
  const bool isOrdered = low <= mode && mode <= high && isFinite(range);
  if (!isOrdered) {
    failWith(at, "`triang.f` needs a finite minimum, mode and maximum in that order, but was given ", low,
             ", ", mode, " and ", high);
  }
  const double u = el_random(at, stream);
  if (u * range <= mode - low) return low + std::sqrt(u * range * (mode - low));
  return high - std::sqrt((1 - u) * range * (high - mode));
}
