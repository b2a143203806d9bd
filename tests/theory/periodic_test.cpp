#include "theory/periodic.hpp"

#include <doctest.h>

#include <cmath>

#include "fibrowave/error.hpp"

namespace fibrowave::theory {
namespace {

TEST_CASE("a periodic wave meets the conditions of both the fast and the slow system") {
  CoupledCells cells;
  cells.count = 4;
  const PeriodicWave wave = solve_periodic(cells, {}, 400).value();
  const WavePoint first = wave.course.front(), last = wave.course.back();
  CHECK(wave.period == 400);
  CHECK(last.t == 400);
  CHECK(std::fabs(last.Vm - wave.ahead.V) < 1e-4);
  CHECK(std::fabs(last.j - wave.ahead.j) < 1e-6);
  CHECK(std::fabs(last.Vf - first.Vf) < 1e-4);
  CHECK(std::fabs(last.Ca / first.Ca - 1) < 1e-5);
  CHECK(std::fabs(solve_front({}, {last.Vm, last.j}).at(0).V_omega - first.Vm) < 1e-3);
  CHECK(wave.ahead.j < find_equilibrium(cells).rest.j - 0.1);
  CHECK(wave.multiplier < 1);
}

TEST_CASE("a period too short gives the last wave, which is close to the fold" *
          doctest::test_suite("slow")) {
  const PeriodicWave wave = solve_periodic({}, {}, 280).value();
  CHECK(wave.period > 280);
  CHECK(wave.multiplier > 1);
  CHECK(wave.ahead.j < find_fold({}, wave.ahead.V).j + 0.1);
}

TEST_CASE("blocked tissue has no periodic wave, and a period out of range is refused") {
  CoupledCells cells;
  cells.count = 15;
  CHECK_FALSE(solve_periodic(cells, {}, 3000));
  CHECK_THROWS_AS(solve_periodic(cells, {}, 10), InputError);
  CHECK_THROWS_AS(solve_periodic(cells, {}, 1e9), InputError);
}

}  // namespace
}  // namespace fibrowave::theory
