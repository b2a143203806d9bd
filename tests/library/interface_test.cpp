// The library as docs/library.md describes it, through include/fibrowave alone.
#include <doctest.h>

#include <cmath>

#include "fibrowave/simulation.hpp"
#include "support.hpp"

namespace fibrowave {
namespace {

/// V decays to 0 at 0.5/ms, through a factor. The gate w opens at 2/ms, whatever V.
struct DecayingCell : CellModel {
  DecayingCell() : CellModel({{"V_mV", -80}, {"w", 0}}, 1, 1) {}
  void voltage_terms(double V, double* steady, double* rate, double* factor) const override {
    steady[0] = 1;
    rate[0] = 2;
    factor[0] = 0.5 * V;
  }
  void slopes(const double*, const double* factor, double stimulus, double* dy) const override {
    dy[0] = -(factor[0] + stimulus);
  }
};

/// A built-in model, seen by the library as a user's.
struct ForwardingCell : CellModel {
  explicit ForwardingCell(const std::shared_ptr<const CellModel>& cell)
      : CellModel(cell->variables(), cell->gates(), cell->factors()), inner(cell) {}
  void voltage_terms(double V, double* steady, double* rate, double* factor) const override {
    inner->voltage_terms(V, steady, rate, factor);
  }
  void slopes(const double* y, const double* factor, double stimulus, double* dy) const override {
    inner->slopes(y, factor, stimulus, dy);
  }
  std::shared_ptr<const CellModel> inner;
};

Problem unrelaxed(const Point& size_mm) {
  Problem problem;
  problem.size_mm = size_mm;
  problem.relax_ms = 0;
  problem.dt_ms = 0.01;
  return problem;
}

std::vector<double> potential_at(double time_ms, const Problem& problem, unsigned threads = 1) {
  Simulation simulation(problem, threads);
  simulation.advance_to(time_ms);
  return simulation.field("V_mV");
}

}  // namespace

TEST_CASE("the library's clock starts before the relaxation and never runs backwards") {
  Problem problem = unrelaxed({0, 0, 0});
  problem.relax_ms = 1;
  Simulation cell(problem);
  CHECK(cell.time_ms() == -1);
  cell.step();
  CHECK(cell.time_ms() == -0.99);
  cell.advance_to(0.3);
  CHECK(cell.time_ms() == 0.3);
  cell.advance_to(0.1);
  CHECK(cell.time_ms() == 0.3);
  cell.advance_to(0.305);
  CHECK(cell.time_ms() == 0.31);
}

TEST_CASE("a field lists every node with x running fastest, as value reads them") {
  Problem problem = unrelaxed({0.3, 0.2, 0.1});
  problem.initial_state = [](const Point& at, double* y) {
    y[0] = at[0] + 10 * at[1] + 100 * at[2];
  };
  const Simulation slab(problem);
  CHECK(slab.nodes() == std::array<std::size_t, 3>{4, 3, 2});
  const std::vector<double> V = slab.field("V_mV");
  REQUIRE(V.size() == 24);
  CHECK(V[3 + 4 * (2 + 3 * 1)] == doctest::Approx(12.3));
  CHECK(V[1 + 4 * 2] == doctest::Approx(2.1));
  CHECK(slab.value("V_mV", {0.14, 0.16, 0}) == V[1 + 4 * 2]);
}

TEST_CASE("the library gives a fibroblast's variables only where there is one") {
  Problem problem = unrelaxed({2, 0, 0});
  problem.fibroblast = built_in_cell("passive", {{"rest_mV", -30}});
  problem.fibroblast_count = {{0, 3}, {1}};
  const Simulation cable(problem);
  CHECK(std::isnan(cable.value("fib_V_mV", {0.5, 0, 0})));
  CHECK(cable.value("fib_V_mV", {1.5, 0, 0}) == -30);
}

TEST_CASE("one's own gates and factors follow their exact solution on every stepper") {
  for (const Reaction reaction : {Reaction::fast, Reaction::rk4, Reaction::irk4}) {
    Problem problem = unrelaxed({0, 0, 0});
    problem.myocyte = std::make_shared<DecayingCell>();
    problem.stimuli.clear();
    problem.reaction = reaction;
    Simulation cell(problem);
    cell.advance_to(1);
    CHECK(cell.value("V_mV", {}) == doctest::Approx(-80 * std::exp(-0.5)).epsilon(1e-4));
    CHECK(cell.value("w", {}) == doctest::Approx(1 - std::exp(-2)).epsilon(1e-7));
  }
}

TEST_CASE("one's own copies of the built-in cells give the same bytes, or seven digits with fast") {
  for (const Reaction reaction : {Reaction::fast, Reaction::rk4, Reaction::irk4}) {
    Problem problem = unrelaxed({1.5, 0, 0});
    problem.fibroblast_count = {{3}};
    problem.stimuli[0].amplitude_pA = -10000;
    problem.reaction = reaction;
    const std::vector<double> built_in = potential_at(1, problem);
    CHECK(built_in[0] > 0);
    problem.myocyte = std::make_shared<ForwardingCell>(problem.myocyte);
    problem.fibroblast = std::make_shared<ForwardingCell>(problem.fibroblast);
    // A copy gets neither the shorter exp and log of `fast`, nor its implicit step for a gate.
    const double allowed_mV = reaction == Reaction::fast ? 1e-7 * 100 : 0;
    const std::vector<double> copied = potential_at(1, problem);
    for (std::size_t node = 0; node < built_in.size(); ++node)
      CHECK(std::fabs(copied.at(node) - built_in[node]) <= allowed_mV);
  }
}

TEST_CASE("a Simulation outlives its problem and a move, and its threads change nothing") {
  auto problem = std::make_unique<Problem>(unrelaxed({8, 2, 0}));
  problem->shortcuts = false;
  const std::vector<double> expected = potential_at(0.3, *problem);
  Simulation first(*problem, 0);
  problem.reset();
  first.advance_to(0.1);
  Simulation second = std::move(first);
  second.advance_to(0.3);
  CHECK(second.field("V_mV") == expected);
}

TEST_CASE("the library names the cause of bad input") {
  const auto refusal = [](const std::function<void(Problem&)>& change) {
    Problem problem = unrelaxed({1, 0, 0});
    change(problem);
    return error_of([&] { const Simulation refused(problem); });
  };
  CHECK(contains(refusal([](Problem& p) { p.dx_mm = 0.3; }), "dx_mm"));
  CHECK(contains(refusal([](Problem& p) { p.dt_ms = std::nan(""); }), "dt_ms"));
  CHECK(contains(refusal([](Problem& p) { p.myocyte = nullptr; }), "cell model"));
  CHECK(contains(refusal([](Problem& p) { p.fibroblast_count = {{1, 2}}; }), "fibroblast count"));
  CHECK(contains(error_of([] { built_in_cell("crn99"); }), "crn99"));
  CHECK(contains(error_of([] { built_in_cell("crn98", {{"scale_X", 1}}); }), "scale_X"));

  Simulation cable(unrelaxed({1, 0, 0}));
  CHECK(contains(error_of([&] { cable.field("X"); }), "V_mV"));
  CHECK(contains(error_of([&] { cable.value("V_mV", {2, 0, 0}); }), "outside"));
  CHECK(contains(error_of([&] { cable.advance_to(1e300); }), "limit"));
}

TEST_CASE("a solution that leaves its range is a RunError with the time and the variable") {
  Problem problem = unrelaxed({0, 0, 0});
  problem.myocyte = std::make_shared<DecayingCell>();
  problem.stimuli[0].amplitude_pA = -90000;
  const std::string message = error_of<RunError>([&] { potential_at(2, problem); });
  CHECK(contains(message, "V_mV"));
  CHECK(contains(message, "at t = "));
}

}  // namespace fibrowave
