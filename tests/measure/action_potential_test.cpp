#include "measure/action_potential.hpp"

#include "simulate.hpp"

namespace fibrowave {
namespace {

/// From -80 to 20 mV in a smooth upstroke that is steepest at 10.03 ms, then straight down from
/// 20 ms by 0.5 mV/ms: 30% is lost at 80 ms, and 90% at 200 ms.
double triangle_mV(double t) {
  return -30 + 50 * std::tanh(t - 10.03) - 0.5 * std::max(t - 20, 0.0);
}

ActionPotential measured_shape(double (*V)(double), double dt, double end_ms) {
  ActionPotential shape;
  Upstroke upstroke;
  for (int n = 1; n * dt <= end_ms; ++n) {
    const StepSpan step{n * dt, dt, V((n - 1) * dt), V(n * dt)};
    upstroke.observe(step);
    if (!shape.begun() && step.before < -40 && step.now >= -40) shape.begin(-80);
    if (shape.under_way()) shape.observe(step, upstroke);
  }
  return shape;
}

TEST_CASE("pitfall: APD disputed or stepped") {
  SUBCASE("it is interpolated, far more finely than the step") {
    for (const double dt : {0.1, 0.07, 0.013}) {
      const ActionPotential shape = measured_shape(triangle_mV, dt, 220);
      CHECK_NEAR(shape.peak(), 20, 1e-4);
      CHECK_NEAR(shape.apd30(), 80 - 10.03, 1e-3);
      CHECK_NEAR(shape.apd90(), 200 - 10.03, 1e-3);
    }
  }
  SUBCASE("a notch through the activation level does not end it") {
    const ActionPotential shape = measured_shape(
        [](double t) { return triangle_mV(t) - 60 * std::exp(-square((t - 40) / 3)); }, 0.1, 220);
    CHECK_NEAR(shape.apd90(), 200 - 10.03, 1e-3);
    CHECK_NEAR(shape.apd30(), 36.962 - 10.03, 0.01);  // the first fall below -10 mV
  }
  SUBCASE("a dome above the spike is the peak, and the start stays at the upstroke") {
    const ActionPotential shape = measured_shape(
        [](double t) { return triangle_mV(t) + std::max(0.0, 40 - std::fabs(t - 60)) * 0.75; }, 0.1,
        220);
    CHECK_NEAR(shape.peak(), 30, 1e-6);
    CHECK_NEAR(shape.apd90(), 198 - 10.03, 1e-3);  // -69 mV
  }
  SUBCASE("what has not happened has no value") {
    const ActionPotential none =
        measured_shape([](double t) { return -80 + 30 * std::exp(-square(t - 10)); }, 0.1, 220);
    CHECK(std::isnan(none.peak()));
    CHECK(std::isnan(none.apd90()));
    CHECK(std::isnan(measured_shape(triangle_mV, 0.1, 10.5).peak()));
    const ActionPotential unfinished = measured_shape(triangle_mV, 0.1, 150);
    CHECK_NEAR(unfinished.apd30(), 80 - 10.03, 1e-3);
    CHECK(std::isnan(unfinished.apd90()));
  }
}

TEST_CASE("crossings: the quick test misses none, in any position") {
  for (std::size_t node = 0; node < 37; ++node) {
    std::vector<double> before(37, -80), now = before;
    CHECK(!any_rises_through(before.data(), now.data(), 37, -40));
    now[node] = -40;
    CHECK(any_rises_through(before.data(), now.data(), 37, -40));
    CHECK(!any_rises_through(now.data(), before.data(), 37, -40));
  }
}

}  // namespace
}  // namespace fibrowave
