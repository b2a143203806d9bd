#include "numerics/extrapolation.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/roots.hpp"

namespace fibrowave {
namespace {

/// (a/b)^p, which is exact for halved steps and a whole order.
double step_power(const Level& a, const Level& b, double p) {
  if (p == 2 || p == 4) return p == 2 ? square(a.step / b.step) : square(square(a.step / b.step));
  return math::exp(p * math::log(a.step / b.step));
}

}  // namespace

double richardson(const Level& coarse, const Level& fine, double order) {
  return fine.value + (fine.value - coarse.value) / (step_power(coarse, fine, order) - 1);
}

// (v0 - v1)/(v1 - v2) = (h0^p - h1^p)/(h1^p - h2^p)
double observed_order(const std::vector<Level>& levels) {
  const Level* last = &levels[levels.size() - 3];
  const double ratio = (last[0].value - last[1].value) / (last[1].value - last[2].value);
  const auto misfit = [&](double p) {
    if (std::fabs(p) < 1e-6) p = 1e-6;
    return (step_power(last[0], last[1], p) - 1) / (1 - step_power(last[2], last[1], p)) - ratio;
  };
  return misfit(-10) < 0 && misfit(10) > 0 ? find_root(misfit, -10, 10, 1e-9) : no_value;
}

Limit extrapolate(const std::vector<Level>& levels, double order, double least_share) {
  const Level* last = &levels[levels.size() - 3];
  const double limit = richardson(last[1], last[2], order);
  return {limit, std::max(std::fabs(limit - richardson(last[0], last[1], order)),
                          least_share * std::fabs(limit - last[2].value))};
}

Convergence judge_levels(const std::vector<Level>& levels, double order, double resolution) {
  if (levels.size() < 3) return {Convergence::lacks_a_value};
  const Level* last = &levels[levels.size() - 3];
  const double first = last[1].value - last[0].value, second = last[2].value - last[1].value;
  if (std::isnan(first + second)) return {Convergence::lacks_a_value};
  // How much an error in the two finest values can grow on its way into the limit.
  const auto noise = [&](double p) {
    return resolution * richardson({last[1].step, -1}, {last[2].step, 1}, p);
  };
  if (std::fabs(second) <= 2 * resolution &&
      std::fabs(first) <= 2 * resolution * step_power(last[0], last[1], 2))
    return {Convergence::settled,
            {last[2].value, std::max(std::fabs(first), std::fabs(second)) + noise(1)}};
  if (first * second < 0) return {Convergence::oscillates};

  const double seen = observed_order(levels);
  if (!(seen >= 0.8 && seen <= order + 1.5))
    return {std::fabs(second) < std::fabs(first) && !(seen < 0.8) ? Convergence::too_fast
                                                                  : Convergence::too_slow,
            {no_value, no_value},
            seen};
  const bool shown = std::fabs(seen - order) <= order_tolerance * order;
  const double used = shown ? order : std::min(seen, order);
  Limit limit = extrapolate(levels, used, shown ? 0.25 : 1);
  // The error also reaches the limit at the observed order, or, where the order is in doubt, that
  // at order 2, which the splitting in time has whatever the Laplacian.
  const double other = richardson(last[1], last[2], shown ? seen : std::min(used, 2.0));
  limit.error = std::max(limit.error, std::fabs(limit.value - other)) + noise(used);
  return {shown ? Convergence::shows_order : Convergence::other_order, limit, seen};
}

}  // namespace fibrowave
