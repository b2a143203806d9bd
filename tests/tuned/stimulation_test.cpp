// Clamps, waveforms, round stimuli and remodelled regions.
#include "simulate.hpp"

namespace fibrowave {
namespace {

constexpr const char* every_method[] = {"solver.reaction=fast ", "solver.reaction=rk4 ",
                                        "solver.reaction=irk4 ", "solver.method=plain "};

double value_at(Solver& solver, double time_ms, const std::string& name = "V_mV") {
  while (solver.time_ms() < time_ms - 1e-9) solver.step();
  return solver.value(solver.variable(name).value(), {});
}

TEST_CASE("clamp: V is held, each gate relaxes as its closed form says, and then V is free") {
  for (const char* method : every_method) {
    INFO(std::string(method));
    const Problem problem =
        problem_from(one_cell + method + "time.dt_ms=0.01 stimulus.clamp_mV=-20");
    const CellModel& cell = *problem.myocyte;
    std::vector<double> steady(cell.gates()), rate(cell.gates()), factors(cell.factors());
    cell.voltage_terms(-20, steady.data(), rate.data(), factors.data());

    Solver solver(problem, {});
    CHECK(value_at(solver, 0.01) == -20);
    CHECK(value_at(solver, 1) == -20);
    for (std::size_t g = 0, i = cell.variables().size() - cell.gates(); g < cell.gates(); ++g, ++i)
      CHECK_NEAR(solver.value(i, {}),
                 steady[g] + (cell.variables()[i].initial - steady[g]) * std::exp(-rate[g]), 1e-7);
    CHECK(value_at(solver, 2) == -20);
    CHECK(value_at(solver, 2.01) != -20);
  }
}

TEST_CASE("clamp: a file gives ramps and jumps, in every beat, and the last stimulus wins") {
  const ScratchFolder scratch;
  const std::string file = scratch.write("v.csv", "t_ms,V_mV\n1,-80\n2,0\n2,-50\n3,-50\n");
  for (const char* method : every_method) {
    INFO(std::string(method));
    Solver solver(problem_from(one_cell + method + "time.dt_ms=0.01 stimulus.file=" + file +
                               " stimulus.beats=2 stimulus.period_ms=2.5 stimulus2.clamp_mV=7 "
                               "stimulus2.start_ms=5 stimulus2.duration_ms=0.2"),
                  {});
    CHECK(value_at(solver, 0.9) < -81);
    const double course[][2] = {{1.25, -60}, {2, 0},   {2.01, -50}, {3, -50},
                                {4, -40},    {5.1, 7}, {5.3, -50}};
    for (const auto& [t, V] : course) CHECK_NEAR(value_at(solver, t), V, 1e-9);
  }
}

TEST_CASE("clamp: between two clamps a cable without currents settles on a straight line") {
  for (const char* laplacian : {"fd", "fe", "fd4"}) {
    INFO(std::string(laplacian));
    Problem problem = problem_from(
        one_cell +
        "tissue.length_mm=1 stimulus.clamp_mV=10 stimulus.extent_mm=0.01 stimulus.duration_ms=20 "
        "stimulus2.clamp_mV=-10 stimulus2.x_mm=0.99 stimulus2.duration_ms=20 solver.diffusion=" +
        laplacian);
    problem.myocyte = std::make_shared<BareMembrane>();
    const std::vector<double> V = state_at(10, problem);
    // The slope is 2 mV a node, if each clamp has its edge within half a step of its last node.
    const double slope = V[4] - V[5];
    CHECK((slope > 20. / 11 && slope < 20. / 9));
    for (std::size_t i = 2; i <= 8; ++i) CHECK_NEAR(V[i], slope * (5.0 - i), 0.01);
    CHECK((V[0] == 10 && V[10] == -10));
  }
}

TEST_CASE("waveform: a current from a file delivers its charge at any step") {
  const ScratchFolder scratch;
  // A triangle of 1.3 ms and -1000 pA gives 6.5 mV, and the tail takes back 1.
  const std::string file =
      scratch.write("i.csv", "t_ms,I_pA\n0.1,0\n0.37,-1000\n1.4,0\n1.4,400\n1.65,400\n");
  for (const char* method : every_method)
    for (const char* dt : {"0.1", "0.07"}) {
      Problem problem = problem_from(one_cell + method + "stimulus.beats=3 stimulus.period_ms=2.3" +
                                     " stimulus.file=" + file + " time.dt_ms=" + dt);
      problem.myocyte = std::make_shared<BareMembrane>();
      CHECK_NEAR(state_at(8, problem)[0], 3 * 5.5, 1e-6);
    }
}

TEST_CASE("waveform: a bad file or clamp is refused with its cause") {
  const ScratchFolder scratch;
  const auto refusal = [&](const std::string& bytes, const std::string& more = "") {
    return error_of([&] {
      checked_setup(settings_from("stimulus.file=" + scratch.write("w.csv", bytes) + " " + more));
    });
  };
  const std::string good = "t_ms,V_mV\n0,0\n5,0\n";
  CHECK(refusal(good).empty());
  CHECK(contains(refusal("0,0\n5,0\n"), "header"));
  CHECK(contains(refusal("t_ms,V_mV,I_pA\n0,0,0\n5,0,0\n"), "exactly one"));
  CHECK(contains(refusal("t_ms,V_mV\n0,0\n"), "two rows"));
  CHECK(contains(refusal("t_ms,V_mV\n0,0\n5,0\n4,0\n"), "in order"));
  CHECK(contains(refusal("t_ms,V_mV\n0,0\n5,nan\n"), "V_mV must be a number"));
  CHECK(contains(refusal("t_ms,V_mV\n0,0\n5,300\n"), "-200 to 200"));
  CHECK(contains(refusal("t_ms,V_mV\n-2,0\n5,0\n"), "raise stimulus.start_ms by 2"));
  CHECK(contains(refusal("t_ms,V_mV\n0,0\n0.001,0\n"), "shorter than dt_ms"));
  CHECK(contains(refusal(good, "stimulus.clamp_mV=0"), "only one"));
  CHECK(contains(refusal(good, "stimulus.beats=2 stimulus.period_ms=4"), "period"));
}

TEST_CASE("round stimulus: it charges the area of a disc and the volume of a ball") {
  constexpr double pi = 3.141592653589793, r = 0.43;
  for (const bool slab : {false, true}) {
    Problem problem = problem_from(
        "tissue.length_mm=1.2 tissue.width_mm=1.2 time.relax_ms=0 "
        "time.dt_ms=0.1 tissue.sigma_along_S_per_m=0 tissue.sigma_across_S_per_m=0 "
        "stimulus.radius_mm=0.43 stimulus.x_mm=0.57 stimulus.y_mm=0.6 stimulus.amplitude_pA=-1000" +
        std::string(slab ? " tissue.depth_mm=1.2 stimulus.z_mm=0.6" : ""));
    problem.dy_mm = 0.05;
    problem.myocyte = std::make_shared<BareMembrane>();
    const std::vector<double> V = state_at(0.1, problem);  // 1 mV where a node is wholly covered
    double size = 0;
    for (const double share : V) size += share * 0.1 * 0.05 * (slab ? 0.1 : 1);
    CHECK_NEAR(size / (slab ? 4 * pi * r * r * r / 3 : pi * r * r), 1, 0.002);
    problem.shortcuts = false;
    CHECK(V == state_at(0.1, problem));
  }
  const auto refusal = [](const char* line) {
    return error_of([&] { checked_setup(settings_from(line)); });
  };
  CHECK(contains(refusal("stimulus.radius_mm=0"), "radius is 0"));
  CHECK(!refusal("stimulus.radius_mm=1 stimulus.y_mm=12").empty());
}

TEST_CASE("remodelling: each region keeps its own myocyte, as if it were alone") {
  const auto altered = built_in_cell("crn98", {{"scale_Na", 0.5}, {"scale_K1", 2}});
  for (const char* stepper : {"fast", "rk4", "irk4"}) {
    INFO(std::string(stepper));
    Problem cell = problem_from(one_cell + "solver.shortcuts=off fibroblast.count=2 " +
                                "stimulus.extent_mm=12 time.dt_ms=0.01 solver.reaction=" + stepper);
    Problem cable = cell;
    cable.size_mm[0] = 12;
    cable.sigma_S_per_m = {};
    cable.remodelled_myocyte = altered;
    cable.remodelled = {{0, 1}, {4.45}};  // Blocks of the one kind, of both, and of the other.
    const std::vector<double> V = state_at(3, cable);
    const double usual_V = state_at(3, cell)[0];
    cell.myocyte = altered;
    const double altered_V = state_at(3, cell)[0];
    CHECK(usual_V > altered_V + 1);
    for (const int node : {0, 33, 44}) CHECK_NEAR(V[node], usual_V, 1e-6);
    for (const int node : {45, 63, 70, 120}) CHECK_NEAR(V[node], altered_V, 1e-6);
  }
}

}  // namespace
}  // namespace fibrowave
