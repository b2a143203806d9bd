#include "run/biomarker_tables.hpp"
#include "simulate.hpp"

namespace fibrowave {
namespace {

TEST_CASE("beats: speed is taken between 40% and 80% of the length, also between nodes") {
  for (const double length : {6.0, 6.1, 6.2, 6.3, 6.4, 6.7}) {
    const auto run =
        simulate(short_cable + "time.until=outcome tissue.length_mm=" + std::to_string(length));
    const double transit = run->maps().activation_near_ms({0.8 * length, 0, 0}) -
                           run->maps().activation_near_ms({0.4 * length, 0, 0});
    CHECK_NEAR(run->summary().cv_mm_per_ms, 0.4 * length / transit, 1e-9);
    CHECK(run->summary().reach_mm == length);
  }
}

TEST_CASE("beats: the biomarkers are those of the centre's trace") {
  const Problem problem = problem_from(short_cable + "fibroblast.count=4 time.relax_ms=100");
  double percent = 0;
  SUBCASE("with APD20") { percent = 20; }
  SUBCASE("with APD97") { percent = 97; }
  Experiment experiment(problem, {no_value, Until::rest, -40, true, true, percent});
  const Solver& solver = experiment.solver();
  const auto centre = [&](const char* name) { return solver.value(*solver.variable(name), {30}); };
  while (solver.steps() < 0) experiment.step();
  const std::vector<double> rest = {centre("V_mV"), centre("fib_V_mV"), centre("j"),
                                    1e3 * centre("Ca_i_mM")};
  const std::size_t calcium = *solver.variable("Ca_i_mM");
  std::vector<double> V = {rest[0]};
  double most_calcium = 0;
  while (!experiment.finished()) {
    experiment.step();
    V.push_back(solver.value(0, {30}));
    most_calcium = std::max(most_calcium, solver.value(calcium, {30}));
  }
  const auto peak = std::max_element(V.begin(), V.end());
  auto steepest = V.begin();
  for (auto v = V.begin(); v < peak; ++v)
    if (v[1] - v[0] > steepest[1] - steepest[0]) steepest = v;
  const auto apd = [&](double share) {
    const double level = *peak - share * (*peak - V[0]);
    return (std::find_if(peak, V.end(), [=](double v) { return v < level; }) - steepest - 1) * 0.02;
  };
  const Biomarkers beat = experiment.summary();
  CHECK(std::vector{beat.v_rest_mV, beat.vf_rest_mV, beat.j_rest, beat.ca_rest_uM} == rest);
  CHECK(beat.v_peak_mV == *peak);
  CHECK(beat.ca_peak_uM == 1e3 * most_calcium);
  CHECK_NEAR(beat.apd30_ms, apd(0.3), 0.02);
  CHECK_NEAR(beat.apd90_ms, apd(0.9), 0.02);
  CHECK_NEAR(beat.apdx_ms, apd(percent / 100), 0.02);
  CHECK(beat.dvdt_max_mV_per_ms == (steepest[1] - steepest[0]) / 0.02);
  CHECK_NEAR(beat.triangulation, 1 - apd(0.3) / apd(0.9), 1e-3);
  CHECK(experiment.maps().apd90_ms({30}) == beat.apd90_ms);
}

TEST_CASE("beats: a wave that died, one that still moves and one that never was are told apart") {
  const Biomarkers moving = simulate(short_cable + "time.duration_ms=6")->summary();
  CHECK(std::isnan(moving.propagated));
  CHECK_NEAR(moving.reach_mm, 3, 1.5);
  CHECK(std::isnan(moving.cv_mm_per_ms));

  const Biomarkers died = simulate(short_cable +
                                   "fibroblast.pattern=barrier fibroblast.count=25 "
                                   "fibroblast.width_mm=6 tissue.length_mm=20 time.relax_ms=200")
                              ->summary();
  CHECK(died.propagated == 0);
  CHECK_NEAR(died.reach_mm, 10, 3);  // inside the barrier

  for (const std::string& tissue : {short_cable, one_cell}) {
    const Biomarkers none = simulate(tissue + "stimulus.amplitude_pA=-300")->summary();
    CHECK(none.propagated == 0);
    CHECK(none.reach_mm == 0);
    CHECK(std::isnan(none.apd90_ms));
  }
  CHECK(simulate(one_cell)->summary().propagated == 1);
}

TEST_CASE("beats: a stimulus in the refractory period is lost, and takes nothing from the others") {
  const auto run = simulate(short_cable + "stimulus.beats=3 stimulus.period_ms=220");
  const Table beats = beats_table(run->beats());
  CHECK(beats.numbers("propagated") == std::vector<double>{1, 0, 1});
  CHECK(beats.numbers("t_stimulus_ms") == std::vector<double>{0, 220, 440});
  CHECK(std::isnan(beats.number(1, "apd90_ms")));
  CHECK(beats.number(2, "apd90_ms") > 200);
  CHECK(summary_table(run->beats()).number(0, "lost_beats") == 1);
}

TEST_CASE("beats: two waves on the midline at once each keep their own stimulus") {
  // With a ninth of the usual D, crossing takes longer than the period.
  const auto run =
      simulate(short_cable +
               "tissue.length_mm=60 tissue.sigma_along_S_per_m=0.015 "
               "stimulus.beats=2 stimulus.period_ms=420 time.dt_ms=0.05 time.until=outcome");
  REQUIRE(run->maps().activation_ms({600}) > 420);
  const Biomarkers first = run->beats().biomarkers(0), second = run->summary();
  CHECK(first.propagated == 1);
  CHECK(second.propagated == 1);
  // Mixing up the two would put the speed out by a factor of three or more.
  CHECK_NEAR(second.cv_mm_per_ms / first.cv_mm_per_ms, 1, 0.2);
}

}  // namespace
}  // namespace fibrowave
