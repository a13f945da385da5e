#include "runtime/experiment/estimate.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "runtime/library/maths.h"
#include "runtime/statistics/observe.h"

namespace elapse::rt {
namespace {

constexpr double kConfidence = 0.95;
constexpr double kCriticalNormal = 1.959963984540054;
// From here on, the expansion is as exact as the series.
constexpr std::uint64_t kManyDegrees = 500;

// P(|T| < t), where t = sqrt(degrees) tan(angle). For whole degrees it is a finite series in cos(angle).
double chanceWithin(double angle, std::uint64_t degrees) {
  const bool isOdd = degrees % 2 == 1;
  const double cosine = maths::cos(angle);
  double term = isOdd ? cosine : 1;
  double sum = 0;
  for (std::uint64_t power = isOdd ? 1 : 0; power + 2 <= degrees; power += 2) {
    sum += term;
    term *= cosine * cosine * static_cast<double>(power + 1) / static_cast<double>(power + 2);
  }
  return isOdd ? 2 / std::numbers::pi * (angle + maths::sin(angle) * sum) : maths::sin(angle) * sum;
}

double byBisection(std::uint64_t degrees) {
  double low = 0;
  double high = std::numbers::pi / 2;
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + high) / 2;
    (chanceWithin(middle, degrees) < kConfidence ? low : high) = middle;
  }
  return std::sqrt(static_cast<double>(degrees)) * maths::tan(low);
}

// The Cornish-Fisher expansion about the normal quantile, in powers of 1 / degrees.
double byExpansion(double degrees) {
  constexpr double kZ = kCriticalNormal;
  constexpr double kSquare = kZ * kZ;
  constexpr double kFirst = (kSquare + 1) / 4;
  constexpr double kSecond = ((5 * kSquare + 16) * kSquare + 3) / 96;
  constexpr double kThird = (((3 * kSquare + 19) * kSquare + 17) * kSquare - 15) / 384;
  constexpr double kFourth =
      ((((79 * kSquare + 776) * kSquare + 1482) * kSquare - 1920) * kSquare - 945) / 92160;
  return kZ * (1 + (kFirst + (kSecond + (kThird + kFourth / degrees) / degrees) / degrees) / degrees);
}

}  // namespace

double criticalT(std::uint64_t degreesOfFreedom) {
  if (degreesOfFreedom >= kManyDegrees) return byExpansion(static_cast<double>(degreesOfFreedom));
  static std::array<double, kManyDegrees> known{};
  double& value = known[degreesOfFreedom];
  if (value == 0) value = byBisection(degreesOfFreedom);
  return value;
}

void Estimate::add(double value) {
  ++count_;
  if (std::isfinite(value)) {
    addToMoments(moments_, value, 1, static_cast<double>(count_), count_ == 1);
  } else {
    unbounded_ += value;
  }
}

double Estimate::mean() const { return unbounded_ != 0 ? unbounded_ : moments_.origin + moments_.mean; }

std::optional<double> Estimate::halfWidth() const {
  if (count_ < 2 || !std::isfinite(mean()) || !std::isfinite(moments_.spread)) return std::nullopt;
  const auto count = static_cast<double>(count_);
  return criticalT(count_ - 1) * std::sqrt(std::max(moments_.spread, 0.0) / (count - 1) / count);
}

}  // namespace elapse::rt
