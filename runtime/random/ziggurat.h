// Exponential and normal variates by the ziggurat method of Marsaglia and Tsang. The area under the density
// is covered by layers of equal size, and about 98% of points fall where no test against the curve is needed.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "runtime/random/xoshiro.h"

namespace elapse::rt {

struct Ziggurat {
  static constexpr std::size_t kLayers = 256;

  struct Layer {
    std::int64_t inner;  // Positions below this lie wholly under the curve.
    double scale;        // From a position to a value.
  };

  struct Point {
    std::size_t layer;
    double value;
    bool isInner;
  };

  // The low 8 bits choose the layer and the high 53 the position, which is never 0. Bit 8 is left for a sign.
  Point pointFor(std::uint64_t bits) const {
    const std::size_t layer = bits % kLayers;
    const auto position = static_cast<std::int64_t>((bits >> 11) | 1);
    return {layer, static_cast<double>(position) * layers[layer].scale, position < layers[layer].inner};
  }

  std::array<Layer, kLayers> layers;       // The base, which includes the tail, is first.
  std::array<double, kLayers + 1> floors;  // The height at which each layer starts.
};

extern const Ziggurat kExponentialZiggurat;
extern const Ziggurat kNormalZiggurat;

// These finish a draw whose first point, made from `bits`, was not an inner one.
double finishExponential(Xoshiro& generator, std::uint64_t bits);
double finishHalfNormal(Xoshiro& generator, std::uint64_t bits);

inline double standardExponential(Xoshiro& generator) {
  const std::uint64_t bits = generator.next();
  const Ziggurat::Point point = kExponentialZiggurat.pointFor(bits);
  if (point.isInner) [[likely]]
    return point.value;
  return finishExponential(generator, bits);
}

inline double standardNormal(Xoshiro& generator) {
  const std::uint64_t bits = generator.next();
  Ziggurat::Point point = kNormalZiggurat.pointFor(bits);
  if (!point.isInner) [[unlikely]]
    point.value = finishHalfNormal(generator, bits);
  // A branch on the sign would be mispredicted half the time.
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(point.value) | ((bits >> 8) << 63));
}

}  // namespace elapse::rt
