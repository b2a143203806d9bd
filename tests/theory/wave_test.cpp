#include "theory/wave.hpp"

#include <doctest.h>

#include <cmath>

#include "support.hpp"

namespace fibrowave::theory {
namespace {

TEST_CASE("a travelling wave returns to its start after one period" * doctest::test_suite("slow")) {
  const TravellingWave wave = solve_wave({{}, 4}, 500).value();
  const WavePoint first = wave.course.front(), last = wave.course.back();
  CHECK(wave.count == 4);
  CHECK(last.t == doctest::Approx(500));
  CHECK(std::fabs(last.Vm - first.Vm) < 0.03);  // The front starts 0.02 mV above.
  CHECK(std::fabs(last.Vf - first.Vf) < 0.003);
  CHECK(std::fabs(last.j - first.j) < 1e-4);
  CHECK(std::fabs(last.Ca / first.Ca - 1) < 1e-3);
  CHECK(action_potential(first.Vm, wave.course).peak() > -10);
}

TEST_CASE("the end of a family of waves is only named where the family turns") {
  const auto family = [](const std::vector<double>& speeds, const auto& period_of) {
    std::vector<TravellingWave> waves;
    waves.reserve(speeds.size());
    for (const double c : speeds) waves.push_back({period_of(c), 0, c, 0, {}});
    return turning_point(waves, Along::period);
  };
  const auto fold = [](double c) { return 300 + 500 * square(c - 1); };
  CHECK(family({1.2, 1, 0.9}, fold) == doctest::Approx(300));
  CHECK(std::isnan(family({1.2, 1.1, 1.05}, fold)));
  CHECK(std::isnan(family({1.1, 1.05}, fold)));
  CHECK(std::isnan(family({1.2, 1.1, 1.05}, [](double c) { return 300 * c; })));
}

TEST_CASE("a family of waves is followed round its turning point" * doctest::test_suite("slow")) {
  const std::vector<TravellingWave> family = wave_family({{}, 9.8}, 1000, Along::count);
  const double end = turning_point(family, Along::count);
  REQUIRE(end > 9.8);
  CHECK(family.back().count < end);
  CHECK(family.back().c < family.front().c);
}

TEST_CASE("a travelling wave with a period out of range is refused") {
  CHECK(contains(error_of([] { solve_wave({}, 10); }), "50 to 5000 ms"));
  CHECK(contains(error_of([] { wave_family({}, 1e4, Along::count); }), "50 to 5000 ms"));
}

}  // namespace
}  // namespace fibrowave::theory
