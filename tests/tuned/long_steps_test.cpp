// Long steps on cells far from their defaults, against solver.shortcuts=off.
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "simulate.hpp"

namespace fibrowave {
namespace {

const std::string cell = "tissue.length_mm=0 tissue.width_mm=0 ";

double apd90_ms(const std::string& line) { return simulate(line)->summary().apd90_ms; }

/// How far the shortcuts move APD90; NaN if either run has none.
double apd90_error_ms(const std::string& line) {
  return std::fabs(apd90_ms(line) - apd90_ms(line + " solver.shortcuts=off"));
}

TEST_CASE("long steps: calcium release shuts off when I_CaL is reduced") {
  // The values are those of solver.shortcuts=off in release 1.1.0.
  for (const auto& [line, right_ms] : std::vector<std::pair<std::string, double>>{
           {"myocyte.scale_CaL=0.3 time.dt_ms=0.02", 241.1},
           {"myocyte.scale_CaL=0.3 time.dt_ms=0.05", 241.4},
           {"myocyte.scale_CaL=0.24 myocyte.scale_NaCa=1.62 myocyte.scale_rel=1.95 "
            "fibroblast.count=2 time.relax_ms=20 stimulus.amplitude_pA=-3000",
            337.9},
           {"tissue.length_mm=3 time.dt_ms=0.02 time.relax_ms=50 myocyte.scale_CaL=0.26 "
            "fibroblast.count=4",
            173.5}}) {
    const std::string settings = cell + line;
    INFO(settings);
    CHECK_NEAR(apd90_ms(settings), right_ms, 0.15);
  }
}

TEST_CASE("long steps: a weak release is judged closely enough, although u is small") {
  const std::string line =
      "tissue.width_mm=0 tissue.length_mm=6 solver.diffusion=fe time.dt_ms=0.01 "
      "time.relax_ms=16.28 time.duration_ms=320 stimulus.amplitude_pA=-4277.17 "
      "myocyte.scale_Na=0.47 myocyte.scale_K1=2.36 myocyte.scale_to=0.88 myocyte.scale_Kr=0.89 "
      "myocyte.scale_Ks=0.61 myocyte.scale_rel=0.52 myocyte.scale_up=2.03 myocyte.scale_leak=1.79 "
      "myocyte.scale_CaL=1.27";
  CHECK_LE(apd90_error_ms(line), 0.2);
}

TEST_CASE("long steps: a slow upstroke that calcium carries is judged closely enough") {
  const std::string line =
      "tissue.width_mm=0 tissue.length_mm=3 time.dt_ms=0.02 time.relax_ms=63.29 "
      "time.duration_ms=400 stimulus.amplitude_pA=-3524.83 fibroblast.count=6.86 "
      "fibroblast.gap_nS=2.26 myocyte.scale_Na=0.49 myocyte.scale_to=1.18 myocyte.scale_NaK=0.48 "
      "myocyte.scale_up=2.15 myocyte.scale_Kur=0.24 myocyte.scale_CaL=1.64";
  CHECK_LE(apd90_error_ms(line), 0.2);
}

TEST_CASE("long steps: TT06 keeps its APD90 where subspace calcium is about to oscillate") {
  const std::string tt06 =
      cell +
      "myocyte.model=tt06_epi stimulus.amplitude_pA=-5200 stimulus.duration_ms=1 time.relax_ms=20 "
      "time.dt_ms=0.02 myocyte.scale_xfer=";
  for (const char* scale : {"0.324", "0.344"}) CHECK_LE(apd90_error_ms(tt06 + scale), 0.15);
}

TEST_CASE("long steps: alternans keep their size") {
  const auto cable = simulate(
      "tissue.length_mm=8 tissue.width_mm=0 time.dt_ms=0.02 solver.diffusion=fe stimulus.beats=8 "
      "stimulus.period_ms=650 fibroblast.count=10");
  const double alternans_ms =
      cable->beats().biomarkers(7).apd90_ms - cable->beats().biomarkers(6).apd90_ms;
  CHECK_NEAR(alternans_ms, -4.35, 0.1);  // as without shortcuts
}

// The sodium window current drives these cells, so the lag of the fast gate m decides their course.
TEST_CASE("long steps: a cell that depolarises slowly keeps its APD90") {
  for (const char* altered :
       {"myocyte.scale_K1=0.47 myocyte.scale_Kr=1.41 myocyte.scale_Ks=1.42 myocyte.scale_up=0.49 "
        "myocyte.scale_CaL=0.49 fibroblast.count=6.35 time.relax_ms=124 "
        "stimulus.amplitude_pA=-3350",
        "myocyte.scale_K1=0.67 myocyte.scale_Kr=1.65 fibroblast.count=9 fibroblast.gap_nS=1.25 "
        "time.relax_ms=86 stimulus.amplitude_pA=-4500"}) {
    const std::string line = cell + "time.dt_ms=0.01 time.duration_ms=700 " + altered;
    INFO(line);
    CHECK_LE(apd90_error_ms(line), 0.1);
  }
}

// Both hang on a hundredth of a millivolt, so a long step must start from the V of the clock.
TEST_CASE("long steps: a stimulus at its threshold, and a wave that barely travels") {
  const std::string line =
      "tissue.length_mm=3 tissue.width_mm=0 time.dt_ms=0.05 time.relax_ms=20 time.duration_ms=40 "
      "stimulus.duration_ms=4 stimulus.amplitude_pA=";
  for (const char* shortcuts : {" solver.shortcuts=on", " solver.shortcuts=off"}) {
    CHECK(simulate(line + "-773.6" + shortcuts)->summary().propagated == 1);
    CHECK(simulate(line + "-773.3" + shortcuts)->summary().propagated != 1);
  }

  Setup slow = checked_setup(settings_from(
      "tissue.length_mm=3.9 tissue.width_mm=0 tissue.sigma_along_S_per_m=0.05 time.relax_ms=0 "
      "time.dt_ms=0.025 time.duration_ms=1400 stimulus.amplitude_pA=-4779 stimulus.beats=4 "
      "stimulus.period_ms=435 fibroblast.scale_ns=0.445 myocyte.scale_Ks=0.29 "
      "myocyte.scale_NaK=0.271 myocyte.scale_bCa=0.667 myocyte.scale_leak=2.23 "
      "myocyte.scale_up=0.493 fibroblast.count=7"));
  const double speed = Experiment(slow.problem, slow.protocol).run().summary().cv_mm_per_ms;
  slow.problem.shortcuts = false;
  CHECK_NEAR(speed / Experiment(slow.problem, slow.protocol).run().summary().cv_mm_per_ms, 1, 3e-4);
}

TEST_CASE("long steps: a pulse wakes the block beside it in the middle of a step") {
  // The clamp ends with the first block of 32 nodes, and begins 0.08 ms into a step of 1.28 ms.
  Problem problem = problem_from(
      short_cable + "stimulus.extent_mm=3.1 stimulus.clamp_mV=30 stimulus.start_ms=51.28");
  const std::vector<double> woken = state_at(52.4, problem);
  problem.shortcuts = false;
  const std::vector<double> right = state_at(52.4, problem);
  CHECK(right[35] > -20);
  CHECK(largest_difference(woken, right) < 0.5);
}

TEST_CASE("long steps: where the clock stops changes no result") {
  for (const std::string& tissue : {one_cell, short_cable}) {
    const Problem problem = problem_from(tissue + "time.relax_ms=5 fibroblast.count=2");
    Solver stepping(problem, {}), striding(problem, {});
    std::int64_t calls = 0;
    for (std::int64_t stop = 777; stop < 20000; stop += 777) {
      while (stepping.steps() < stop) stepping.step();
      for (; striding.steps() < stop; ++calls) striding.advance(stop);
      REQUIRE(striding.steps() == stop);
      for (std::size_t i = 0; i < stepping.variables().size(); ++i)
        CHECK(striding.field(i) == stepping.field(i));
    }
    CHECK(calls < striding.steps() / 2);
  }
}

TEST_CASE("long steps: no state depends on a pulse beyond the solver's foresight") {
  Solver single(problem_from(short_cable), {});
  Solver twice(problem_from(short_cable + "stimulus2.start_ms=400.1"), {});
  const std::int64_t last = 20005 - twice.foresight();
  while (single.steps() < last) single.advance(last);
  while (twice.steps() < last) twice.advance(last);
  for (std::size_t i = 0; i < single.problem().myocyte->variables().size(); ++i)
    CHECK(single.field(i) == twice.field(i));
}

}  // namespace
}  // namespace fibrowave
