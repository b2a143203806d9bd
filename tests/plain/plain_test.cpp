// The plain solver's parts. `verify exact plain` measures its orders and compares it with the
// tuned.
#include <doctest.h>

#include "medium/check.hpp"
#include "plain/finite_elements.hpp"
#include "run_support.hpp"

namespace fibrowave {
namespace {

TEST_CASE("plain: one square element has the textbook's matrices") {
  Problem problem;
  problem.size_mm = {1, 1, 0};
  problem.dx_mm = problem.chi_per_mm = problem.cm_uF_per_mm2 = 1;
  problem.sigma_S_per_m = {1, 1, 1};
  const Medium medium(check_problem(problem));
  const auto [M, K] = plain::assemble_elements(problem, medium, medium.grid());
  const double mass[] = {4, 2, 2, 1}, stiffness[] = {4, -1, -1, -2}, points = 4;
  for (std::size_t j = 0; j < 4; ++j) {
    CHECK(M[0].at(j) / points == doctest::Approx(mass[j] / 36));
    CHECK(K[0].at(j) / points == doctest::Approx(stiffness[j] / 6));
  }
}

/// The largest difference in V between the two solvers after 1 ms.
double plain_minus_tuned(const std::string& line) {
  Problem problem =
      problem_of(settings_from("tissue.length_mm=0.4 tissue.width_mm=0 time.relax_ms=0.1 "
                               "time.dt_ms=0.01 solver.diffusion=fe "
                               "stimulus.extent_mm=0.2 " +
                               line));
  const auto potential = [&](Method method) {
    problem.method = method;
    Solver solver(problem, {});
    while (solver.time_ms() < 1) solver.step();
    return solver.field(0);
  };
  const std::vector<double> plain = potential(Method::plain), tuned = potential(Method::tuned);
  CHECK(plain != tuned);
  CHECK(plain[0] > -78);
  double largest = 0;
  for (std::size_t node = 0; node < plain.size(); ++node)
    largest = std::max(largest, std::fabs(plain[node] - tuned[node]));
  return largest;
}

TEST_CASE("plain: it takes the problems that the tuned solver takes" *
          doctest::test_suite("slow")) {
  const ScratchFolder scratch;
  const std::string sheet = "tissue.width_mm=0.2 ",
                    map = scratch.write("map.csv", "1,1,0,1\n1,0,1,1\n");
  for (const std::string& line : std::vector<std::string>{
           "tissue.length_mm=0", "myocyte.model=tt06_epi", "solver.mass=lumped",
           "fibroblast.count=3 fibroblast.model=passive fibroblast.capacitance_pF=20",
           "stimulus.clamp_mV=-70", sheet + "tissue.fibre_angle_deg=30",
           sheet + "tissue.dy_mm=0.05 stimulus.radius_mm=0.15",
           sheet + "tissue.conductivity_map=" + map,
           sheet + "myocyte.scale_K1=3 tissue.remodelled_map=" + map}) {
    INFO(line);
    CHECK(plain_minus_tuned(line) < 0.02);
  }
}

TEST_CASE("plain: a run gives the usual files, and the same after a pause") {
  const ScratchFolder scratch;
  const std::string run =
      "run solver.method=plain tissue.length_mm=0.3 tissue.width_mm=0 time.relax_ms=0.2 "
      "time.dt_ms=0.02 time.duration_ms=2 output.interval_ms=0.5 stimulus.amplitude_pA=-6000 "
      "--out ";
  for (const char* rest : {"whole", "parts --pause-at 0.5", "parts --resume"})
    REQUIRE(run_program(words_in(run + rest), scratch.path()).status == 0);
  CHECK(read_table(scratch.path("whole/traces.csv")).number(4, "p1_V_mV") > 0);
  for (const std::string name : {"summary.csv", "traces.csv"})
    CHECK(scratch.read("whole/" + name) == scratch.read("parts/" + name));
}

}  // namespace
}  // namespace fibrowave
