// The variates that take only a few instructions.
#include "runtime/random/streams.h"
#include "runtime/text/arguments.h"

using namespace elapse::rt;

double el_random(ElAt at, std::int64_t stream) {
  return drawFrom(at, stream, [](auto draws) { return draws.uniform(); });
}

double el_uniform(ElAt at, double low, double high, std::int64_t stream) {
  require(at, isNotNegative(high - low), "uniform.f", "finite bounds with the lower one first", low, high);
  return low + (high - low) * el_random(at, stream);
}

std::int64_t el_randi(ElAt at, std::int64_t low, std::int64_t high, std::int64_t stream) {
  require(at, low <= high, "randi.f", "the lower bound first", low, high);
  const auto first = static_cast<std::uint64_t>(low);
  const std::uint64_t span = static_cast<std::uint64_t>(high) - first;
  return static_cast<std::int64_t>(first +
                                   drawFrom(at, stream, [=](auto draws) { return draws.upTo(span); }));
}

double el_exponential(ElAt at, double mean, std::int64_t stream) {
  require(at, isNotNegative(mean), "exponential.f", "a finite mean of 0 or more", mean);
  const auto index = static_cast<std::uint64_t>(stream) - 1;
  if (index >= kNearStreams || nearStreams[index].exponentialAhead == 0)
    return mean * drawExponential(at, stream);
  Stream& near = nearStreams[index];
  const auto value = std::bit_cast<double>(near.exponentialAhead);
  near.generator.next();
  lookAhead(near);
  return mean * value;
}

double el_normal(ElAt at, double mean, double deviation, std::int64_t stream) {
  require(at, isFinite(mean), "normal.f", "a finite mean", mean);
  require(at, isNotNegative(deviation), "normal.f", "a finite standard deviation of 0 or more", deviation);
  return drawFrom(at, stream, [=](auto draws) { return draws.normal(mean, deviation); });
}
