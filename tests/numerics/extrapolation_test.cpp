#include "numerics/extrapolation.hpp"

#include <doctest.h>

#include <cmath>
#include <functional>

namespace fibrowave {
namespace {

std::vector<Level> levels_of(const std::vector<double>& divisors,
                             const std::function<double(double)>& value) {
  std::vector<Level> levels;
  levels.reserve(divisors.size());
  for (const double divisor : divisors) levels.push_back({1 / divisor, value(1 / divisor)});
  return levels;
}

TEST_CASE("extrapolation: a power law gives its order and its limit, for any three steps") {
  for (const std::vector<double>& divisors :
       {std::vector<double>{1, 2, 4}, {2, 3, 4}, {1, 2, 3, 8}})
    for (const double order : {2, 4})
      for (const double p : {0.9, 1., 1.5, 1.8, 2., 2.2, 3., order}) {
        const auto levels = levels_of(divisors, [&](double h) { return 5 - 3 * std::pow(h, p); });
        const Convergence found = judge_levels(levels, order, 0);
        CHECK(found.order == doctest::Approx(p));
        CHECK((found.verdict == Convergence::shows_order) == (std::fabs(p - order) < 0.25));
        CHECK(std::fabs(found.limit.value - 5) <= found.limit.error + 1e-7);
        if (p == order) CHECK(found.limit.error < 0.3 * (5 - levels.back().value));
      }
}

TEST_CASE("extrapolation: error bars cover the limit when a higher term or noise interferes") {
  int limits = 0;
  for (const std::vector<double>& divisors : {std::vector<double>{1, 2, 4}, {2, 3, 4}})
    for (const double next : {3, 4})
      for (int tenths = -10; tenths <= 20; ++tenths)
        for (const double noise : {0., 1e-3, -1e-3}) {
          auto levels = levels_of(
              divisors, [&](double h) { return h * h + 0.1 * tenths * std::pow(h, next); });
          levels[1].value += noise;
          levels[2].value -= noise;
          const Limit limit = judge_levels(levels, 2, std::fabs(noise)).limit;
          if (std::isnan(limit.value)) continue;
          ++limits;
          CHECK(std::fabs(limit.value) <= limit.error);
        }
  CHECK(limits > 300);
}

TEST_CASE("extrapolation: levels that do not converge give no limit") {
  const auto verdict = [](double a, double b, double c) {
    const Convergence found = judge_levels({{4, a}, {2, b}, {1, c}}, 2, 0.001);
    CHECK(std::isnan(found.limit.value) == (found.verdict > Convergence::settled));
    return found.verdict;
  };
  CHECK(verdict(3, 1, 1.2) == Convergence::oscillates);
  CHECK(verdict(1, 2, 4) == Convergence::too_slow);
  CHECK(verdict(1, 2, 2.9) == Convergence::too_slow);
  CHECK(verdict(1, 1, 0) == Convergence::too_slow);
  CHECK(verdict(1, 2, 2.01) == Convergence::too_fast);
  CHECK(verdict(0, 1, 1) == Convergence::too_fast);
  CHECK(verdict(no_value, 1, 1) == Convergence::lacks_a_value);
  CHECK(verdict(1.002, 1, 1.001) == Convergence::settled);
  CHECK(judge_levels({{2, 1}, {1, 1}}, 2, 0.001).verdict == Convergence::lacks_a_value);
}

}  // namespace
}  // namespace fibrowave
