#include "runtime/random/ziggurat.h"

#include <cmath>
#include <numbers>

#include "runtime/library/maths.h"

namespace elapse::rt {
namespace {

// The tables are computed while compiling, so that a model starts at once. <cmath> can't do that in C++20.

consteval double seriesExp(double x) {
  if (x < 0) return 1 / seriesExp(-x);
  double sum = 0;
  double term = 1;
  for (int n = 1; sum + term != sum; ++n) {
    sum += term;
    term *= x / n;
  }
  return sum;
}

// For 0 < x <= 1.
consteval double seriesLog(double x) {
  if (x < 0.5) return seriesLog(2 * x) - std::numbers::ln2;
  const double ratio = (x - 1) / (x + 1);
  double sum = 0;
  double power = ratio;
  for (int n = 1; sum + power != sum; n += 2) {
    sum += power / n;
    power *= ratio * ratio;
  }
  return 2 * sum;
}

consteval double newtonSqrt(double x) {
  double root = 1 + x;
  for (int step = 0; step < 12; ++step) root = (root + x / root) / 2;
  return root;
}

// Where the tail starts and the area of a layer, chosen so that the top layer ends at height 1.
struct ExponentialCurve {
  static constexpr double kTail = 7.69711747013104972;
  static constexpr double kArea = 3.9496598225815572e-3;
  static consteval double heightAt(double x) { return seriesExp(-x); }
  static consteval double widthAt(double height) { return -seriesLog(height); }
};

struct NormalCurve {
  static constexpr double kTail = 3.6541528853610088;
  static constexpr double kArea = 4.928673233974655e-3;
  static consteval double heightAt(double x) { return seriesExp(-x * x / 2); }
  static consteval double widthAt(double height) { return newtonSqrt(-2 * seriesLog(height)); }
};

template <typename Curve>
consteval Ziggurat buildZiggurat() {
  Ziggurat table{};
  double width = Curve::kArea / Curve::heightAt(Curve::kTail);
  for (std::size_t layer = 0; layer < Ziggurat::kLayers; ++layer) {
    const double ceiling = table.floors[layer] + Curve::kArea / width;
    const double widthAbove = layer + 1 == Ziggurat::kLayers ? 0 : Curve::widthAt(ceiling);
    table.layers[layer] = {static_cast<std::int64_t>(widthAbove / width * 0x1p53), width * 0x1p-53};
    table.floors[layer + 1] = ceiling;
    width = widthAbove;
  }
  return table;
}

double heightWithin(const Ziggurat& table, std::size_t layer, Xoshiro& generator) {
  return table.floors[layer] + generator.uniform() * (table.floors[layer + 1] - table.floors[layer]);
}

double normalTail(Xoshiro& generator) {
  while (true) {
    const double excess = standardExponential(generator) / NormalCurve::kTail;
    if (2 * standardExponential(generator) > excess * excess) return NormalCurve::kTail + excess;
  }
}

}  // namespace

constinit const Ziggurat kExponentialZiggurat = buildZiggurat<ExponentialCurve>();
constinit const Ziggurat kNormalZiggurat = buildZiggurat<NormalCurve>();

double finishExponential(Xoshiro& generator, std::uint64_t bits) {
  const Ziggurat::Point point = kExponentialZiggurat.pointFor(bits);
  if (point.layer == 0) return ExponentialCurve::kTail + standardExponential(generator);
  const bool isUnder = heightWithin(kExponentialZiggurat, point.layer, generator) < maths::exp(-point.value);
  return isUnder ? point.value : standardExponential(generator);
}

double finishHalfNormal(Xoshiro& generator, std::uint64_t bits) {
  const Ziggurat::Point point = kNormalZiggurat.pointFor(bits);
  if (point.layer == 0) return normalTail(generator);
  const bool isUnder =
      heightWithin(kNormalZiggurat, point.layer, generator) < maths::exp(-point.value * point.value / 2);
  return isUnder ? point.value : std::fabs(standardNormal(generator));
}

}  // namespace elapse::rt
