// The tuned solver converges to the plain one. With `fe` both have the same equations in space, so
// they differ only by their errors in time. Those are of second order for smooth kinetics, as the
// group `exact` shows, but the rates of CRN98's h and j jump at -40 mV, which leaves first order.
#include "settings/setup.hpp"
#include "verify/verify.hpp"

namespace fibrowave {
namespace {

/// V on every node, while the front is still inside the tissue.
std::vector<double> potential_at_front(const Problem& problem, const Machine& machine) {
  Solver solver(problem, machine);
  while (solver.time_ms() < 2) solver.step();
  return solver.field(0);
}

void compare_with_plain(Verifier& verifier, const std::string& name, Problem problem,
                        Table& table) {
  std::vector<double> gaps;
  for (int level = 0; level < 2 + verifier.full; ++level, problem.dt_ms /= 4) {
    problem.method = Method::tuned;
    const std::vector<double> tuned = potential_at_front(problem, verifier.machine);
    problem.method = Method::plain;
    gaps.push_back(rms_difference(tuned, potential_at_front(problem, verifier.machine)));
    table.add_row({name, problem.dt_ms, gaps.back()});
  }
  verifier.expect(name + ": tuned - plain at dt 0.005, rms mV", 0, gaps[1], 0.02,
                  "our plain solver");
  verifier.expect(name + ": gap at the least dt/gap at 0.02", 0, gaps.back() / gaps[0],
                  verifier.full ? 1.0 / 16 : 1.0 / 4, "first order or better");
}

}  // namespace

void verify_plain(Verifier& verifier) {
  const Settings base =
      verifier.settings({"tissue.length_mm=0.8", "tissue.width_mm=0", "stimulus.extent_mm=0.3",
                         "stimulus.amplitude_pA=-12000", "stimulus.duration_ms=1",
                         "time.relax_ms=0", "time.dt_ms=0.02", "solver.diffusion=fe"});
  Table table({"tissue", "dt_ms", "rms_difference_mV"});
  compare_with_plain(verifier, "cable", problem_of(base.with({"tissue.length_mm=2"})), table);
  compare_with_plain(verifier, "strait",
                     problem_of(base.with({"tissue.width_mm=0.4", "fibroblast.pattern=strait",
                                           "fibroblast.count=15", "fibroblast.width_mm=0.2",
                                           "fibroblast.lead_in_mm=0.3"})),
                     table);
  Problem holes = problem_of(base.with({"tissue.width_mm=0.3"}));
  holes.conductivity_scale = {{1, 0, 1, 1, 0.5, 1, 1, 1, 0}, {0.4, 0.6}, {0.1, 0.2}};
  compare_with_plain(verifier, "holes", holes, table);
  compare_with_plain(
      verifier, "slab",
      problem_of(base.with({"tissue.length_mm=0.5", "tissue.width_mm=0.2", "tissue.depth_mm=0.2",
                            "stimulus.extent_y_mm=0.1", "stimulus.extent_z_mm=0.1"})),
      table);
  verifier.keep("plain.csv", table);
}

}  // namespace fibrowave
