// Boost.Odeint's Dormand-Prince 5(4) stepper, for the Continuous subsystem.
//
// Odeint wants to call the model for its slopes. Here it is instead replayed on the slopes that are known so
// far, and the model is told where the next one is needed. So nothing is kept or allocated between calls,
// and no error of the model has to pass through C++. A Runge-Kutta stage treats each component by itself, so
// each function takes one: how far it has moved since the step began, and its seven slopes.
#include <array>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <cstddef>
#include <cstdint>

namespace {

namespace odeint = boost::numeric::odeint;
using Stepper = odeint::runge_kutta_dopri5<double>;
constexpr std::size_t kStages = 7;

struct Replay {
  Replay(const double* slopes, double length) {
    std::size_t stage = 0;
    const auto system = [&](double change, double& slope, double offset) {
      ++stage;
      changes.at(stage) = change;
      offsets.at(stage) = offset;
      slope = slopes[stage];
    };
    double change = 0;
    double lastSlope = 0;
    stepper.do_step(system, 0.0, slopes[0], 0.0, change, lastSlope, length, error);
  }

  Stepper stepper;
  std::array<double, kStages> changes{};
  std::array<double, kStages> offsets{};
  double error = 0;
};

}  // namespace

extern "C" {

// Stages count from 1. The last is at the end of the step.
double el_rk_offset(double length, std::int64_t stage) {
  constexpr std::array<double, kStages> kNoSlopes{};
  return Replay(kNoSlopes.data(), length).offsets.at(static_cast<std::size_t>(stage - 1));
}

// Needs only the slopes of the earlier stages.
double el_rk_change(const double* slopes, double length, std::int64_t stage) {
  return Replay(slopes, length).changes.at(static_cast<std::size_t>(stage - 1));
}

double el_rk_error(const double* slopes, double length) { return Replay(slopes, length).error; }

double el_rk_interpolate(const double* slopes, double length, double offset) {
  const Replay replay(slopes, length);
  double change = 0;
  replay.stepper.calc_state(offset, change, 0.0, slopes[0], 0.0, replay.changes.back(), slopes[kStages - 1],
                            length);
  return change;
}
}
