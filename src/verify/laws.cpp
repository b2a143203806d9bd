// Diffusion and the gap junction on their own, between membranes that carry no current.
//
// With no flux at the ends, V = cos(k x) decays as exp(-D k^2 t), and any V keeps its integral.
// Across the junction, Cm Vm + n Cf Vf is constant and Vm - Vf decays at Ggap (n/Cm + 1/Cf).
// The expected values use the paper's Table 1 as written here, and the runs use the settings.
#include "numerics/cosine.hpp"
#include "settings/setup.hpp"
#include "verify/verify.hpp"

namespace fibrowave {
namespace {

constexpr const char* table1_origin = "analytic, Table 1";

struct Capacitor final : CellModel {
  explicit Capacitor(double V) : CellModel({{"V_mV", V}}) {}
  void slopes(const double* /*y*/, const double* /*factor*/, double /*stimulus*/,
              double* dy) const override {
    dy[0] = 0;
  }
};

Problem inert_problem(const Verifier& verifier, const std::vector<std::string>& assignments) {
  Problem problem = problem_of(verifier.settings(assignments));
  problem.myocyte = std::make_shared<Capacitor>(-80);
  problem.fibroblast = std::make_shared<Capacitor>(-40);
  problem.stimuli.clear();
  problem.relax_ms = 0;
  problem.shortcuts = false;
  return problem;
}

void run_to(Solver& solver, double t) {
  while (solver.time_ms() < t) solver.step();
}

// The grid's own error in D is (k dx)^2/12 = 0.008%.
void check_diffusivity(Verifier& verifier, const std::string& laplacian, std::size_t axis) {
  constexpr double length = 10, t = 10;
  Problem problem = inert_problem(verifier, {"solver.diffusion=" + laplacian, "time.dt_ms=0.05"});
  problem.size_mm = {0.2, 0.2, 0.2};
  problem.size_mm[axis] = length;
  problem.initial_state = [=](const Point& at, double* y) { y[0] = cos_pi(at[axis] / length); };
  Solver solver(problem, verifier.machine);
  run_to(solver, t);
  const double D = (axis == 0 ? 0.1334 : 0.0176) / (140 * 0.01);
  verifier.expect(laplacian + ": D along " + "xyz"[axis] + " from a mode's decay, mm^2/ms", D,
                  -math::log(solver.value(0, {})) / (square(pi_value / length) * t), 2e-4 * D,
                  table1_origin);
}

// Two layers, with D and D/4, meet between two nodes at x = a. If the second is a/2 thick, the
// slowest mode is cos(k x) in the first and -2 sin(2 k (x - a)) in the second, with k = pi/(2 a).
void check_jump(Verifier& verifier, const std::string& laplacian) {
  constexpr double length = 4.9, a = 2 * length / 3, t = 10;
  Problem problem = inert_problem(verifier, {"solver.diffusion=" + laplacian, "time.dt_ms=0.05"});
  problem.size_mm = {length, 0, 0};
  problem.conductivity_scale = {{1, 0.25}, {a}};
  problem.initial_state = [=](const Point& at, double* y) {
    y[0] = at[0] < a ? cos_pi(at[0] / (2 * a)) : -2 * sin_pi((at[0] - a) / a);
  };
  Solver solver(problem, verifier.machine);
  run_to(solver, t);
  const double rate = 0.1334 / (140 * 0.01) * square(pi_value / (2 * a));
  verifier.expect(laplacian + ": decay of a mode across a jump in D, 1/ms", rate,
                  -math::log(solver.value(0, {})) / t, 1e-3 * rate, table1_origin);
}

double mean_potential(const Solver& solver) {
  const Grid& grid = solver.grid();
  double sum = 0, volume = 0;
  for (std::size_t node = 0; node < grid.size(); ++node) {
    const double weight = solver.medium().volume(grid.index(node));
    sum += weight * solver.value(0, grid.index(node));
    volume += weight;
  }
  return sum / volume;
}

// An excited corner spreads over a slab with jumps in its conductivity, a hole whose edges lie
// between the nodes, and fibres at the angle given.
void check_integral(Verifier& verifier, const std::string& laplacian, const std::string& mass,
                    double degrees) {
  Problem problem = inert_problem(
      verifier, {"solver.diffusion=" + laplacian, "solver.mass=" + mass, "time.dt_ms=0.05"});
  problem.size_mm = {2, 1, 0.5};
  problem.conductivity_scale = {{1, 0, 0.2, 3, 1, 0.5}, {0.43, 0.77}, {0.44}};
  problem.fibre_angle_deg = {{degrees}};
  problem.initial_state = [](const Point& at, double* y) {
    if (at[0] + at[1] + at[2] < 0.85) y[0] = 20;
  };
  Solver solver(problem, verifier.machine);
  const double before = mean_potential(solver);
  run_to(solver, 20);
  verifier.expect(laplacian + ", " + mass + " mass: mean V after 400 steps, mV", before,
                  mean_potential(solver), laplacian == "fe" ? 1e-6 : 1e-10, "conservation");
}

void check_gap(Verifier& verifier, const std::string& stepper) {
  constexpr double n = 3.5, Cm = 100, Cf = 6.3, Ggap = 0.5, t = 10;
  Problem problem = inert_problem(verifier, {"solver.reaction=" + stepper});
  problem.size_mm = {0, 0, 0};
  problem.fibroblast_count = {{n}};
  Solver solver(problem, verifier.machine);
  const double Vm0 = solver.value(0, {}), Vf0 = solver.value(1, {});
  run_to(solver, t);
  const double Vm = solver.value(0, {}), Vf = solver.value(1, {});
  verifier.expect(stepper + ": charge into myocyte = out of fibroblasts, fC", n * Cf * (Vf0 - Vf),
                  Cm * (Vm - Vm0), 1e-8, "conservation");
  verifier.expect(stepper + ": Ggap from the decay of Vm - Vf, nS", Ggap,
                  math::log((Vm0 - Vf0) / (Vm - Vf)) / (t * (n / Cm + 1 / Cf)), 1e-6,
                  table1_origin);
}

}  // namespace

void verify_laws(Verifier& verifier) {
  for (const char* laplacian : {"fd", "fe", "fd4"}) {
    for (std::size_t axis = 0; axis < 3; ++axis) check_diffusivity(verifier, laplacian, axis);
    check_jump(verifier, laplacian);
  }
  check_integral(verifier, "fd", "lumped", 30);
  check_integral(verifier, "fd4", "lumped", 0);
  check_integral(verifier, "fe", "lumped", 0);
  check_integral(verifier, "fe", "consistent", 30);
  for (const char* stepper : {"fast", "rk4", "irk4"}) check_gap(verifier, stepper);
}

}  // namespace fibrowave
