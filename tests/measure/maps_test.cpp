#include "measure/measuring.hpp"

namespace fibrowave {
namespace {

TEST_CASE("maps: the APD map takes its rest just before a late stimulus, as the summary does") {
  Experiment run(
      problem_from(short_cable + "tissue.length_mm=3 fibroblast.count=8 stimulus.start_ms=300"),
      mapping(Until::rest, true));
  run.run();
  CHECK(run.summary().apd90_ms > 100);
  CHECK(run.maps().apd90_ms({15}) == run.summary().apd90_ms);
  CHECK(run.maps().apdx_ms({15}) == run.summary().apdx_ms);
}

TEST_CASE("maps: two action potentials are never run together") {
  Experiment run(problem_from(one_cell + "time.relax_ms=1000 stimulus2.start_ms=290"),
                 mapping(Until::rest, true));
  run.run();
  CHECK(std::isnan(run.maps().apd90_ms({0})));
  CHECK(std::isnan(run.beats().biomarkers(0).apd90_ms));
  CHECK(says(run, "before the previous one had repolarised"));
}

TEST_CASE("maps: each beat can be mapped, with several waves under way") {
  Problem problem = brief_tissue(24, 0);
  problem.stimuli[0].beats = 3;
  problem.stimuli[0].period_ms = 55;
  Protocol protocol = mapping(Until::rest, true);
  for (protocol.map_beat = 0; protocol.map_beat <= 3; ++protocol.map_beat) {
    INFO("beat ", protocol.map_beat);
    Experiment run(problem, protocol);
    const Biomarkers beat =
        run.run().beats().biomarkers(protocol.map_beat - (protocol.map_beat > 0));
    const NodeMaps& maps = run.maps();
    REQUIRE(maps.activation_ms({120}) > beat.t_stimulus_ms + 55);
    CHECK_NEAR(maps.activation_ms({0}), beat.t_stimulus_ms + 2, 1);
    CHECK_NEAR(9.6 / (maps.activation_ms({192}) - maps.activation_ms({96})), beat.cv_mm_per_ms,
               1e-9);
    CHECK(maps.apd90_ms({120}) == beat.apd90_ms);
    CHECK_NEAR(beat.v_rest_mV, -80, 5);  // even if an earlier wave held the site at the stimulus
    CHECK(run.summary().reentry == 0);
  }
  CHECK(contains(error_of([&] { Experiment(problem, protocol); }), "the last beat is 3"));
}

TEST_CASE("maps: the local speed is that of the front, in any direction and where fronts meet") {
  Problem cable = brief_tissue(8, 0);
  const double plane = Experiment(cable, {}).run().summary().cv_mm_per_ms;
  cable.stimuli.push_back({{7.5, 0, 0}, {8, 1, 1}});
  Experiment meeting(cable, mapping(Until::outcome));
  CHECK_NEAR(meeting.run().maps().speed_mm_per_ms({25}) / plane, 1, 0.01);
  CHECK_NEAR(meeting.maps().speed_mm_per_ms({55}) / plane, 1, 0.01);
  CHECK(meeting.maps().speed_mm_per_ms({40}) < 1e3 * plane);
  CHECK(std::isnan(meeting.maps().speed_mm_per_ms({2})));

  // A round front of radius r is slower than a plane one by D/r.
  Problem sheet = brief_tissue(4, 4);
  sheet.stimuli[0].high_mm = {0.6, 0.6, 0};
  Experiment round(sheet, mapping(Until::outcome));
  round.run();
  for (const Index& at : {Index{25, 0}, Index{20, 15}, Index{18, 18}, Index{7, 24}})
    CHECK_NEAR(round.maps().speed_mm_per_ms(at) / (plane - sheet.diffusivity(0) / 2.5), 1, 0.03);
}

}  // namespace
}  // namespace fibrowave
