// A grid must conduct as its map does.
#include <random>

#include "medium/check.hpp"
#include "medium/fidelity.hpp"
#include "numerics/cosine.hpp"
#include "simulate.hpp"

namespace fibrowave {
namespace {

/// value(column, row) on pixels that are stretched over the tissue.
template <class Value>
void draw_conductivity(Problem& problem, std::size_t columns, std::size_t rows, Value value) {
  std::vector<double> values;
  for (std::size_t j = 0; j < rows; ++j)
    for (std::size_t i = 0; i < columns; ++i) values.push_back(value(i, j));
  problem.conductivity_scale = stretched_pattern(problem.size_mm, columns, values);
}

/// Bare membranes, whose first two columns of nodes start at 20 mV.
Problem charged_sheet(const std::string& line) {
  Problem problem = problem_from(
      "tissue.length_mm=1.2 tissue.width_mm=0.4 tissue.sigma_across_S_per_m=0.05 time.relax_ms=0 "
      "time.dt_ms=0.1 solver.shortcuts=off " +
      line);
  problem.myocyte = problem.fibroblast = std::make_shared<BareMembrane>();
  problem.stimuli.clear();
  problem.initial_state = [](const Point& at, double* y) { y[0] = at[0] < 0.15 ? 20 : 0; };
  return problem;
}

/// The potential in the far corner after 3 ms.
double far_potential(const Problem& problem) {
  return state_at(3, problem)[grid_of(problem).size() - 1];
}

double speed_through(const Problem& problem) {
  return Experiment(problem, {no_value, Until::arrival}).run().summary().cv_mm_per_ms;
}

TEST_CASE(
    "conduction: a closed wall insulates at any angle and thinness, and a gap lets charge by" *
    doctest::test_suite("slow")) {
  for (const std::string solver :
       {"solver.diffusion=fd", "solver.diffusion=fd4", "solver.diffusion=fe",
        "solver.diffusion=fe solver.mass=lumped", "solver.method=plain",
        "solver.diffusion=fd tissue.fibre_angle_deg=-40",
        "solver.diffusion=fe tissue.fibre_angle_deg=30 tissue.depth_mm=0.1"}) {
    for (const std::size_t rows : {4U, 7U, 31U}) {
      for (const double slope : {-1.0, -0.3, 0.0, 0.55, 1.0}) {
        INFO(solver, ", ", rows, " rows, slope ", slope);
        // One pixel in each row, so that neighbours may share only a corner.
        const auto open = [=](std::size_t i, std::size_t j) {
          return i != std::floor(1.7 * rows + slope * (j - rows / 2.0));
        };
        Problem problem = charged_sheet(solver);
        draw_conductivity(problem, 3 * rows, rows, open);
        CHECK(std::fabs(far_potential(problem)) < 1e-7);
        if (slope != 0.55) continue;
        draw_conductivity(problem, 3 * rows, rows,
                          [&](std::size_t i, std::size_t j) { return open(i, j) || 2 * j > rows; });
        CHECK(far_potential(problem) > 0.2);
      }
    }
  }
}

TEST_CASE("conduction: the pixels of a chessboard do not conduct") {
  for (const std::size_t rows : {2U, 4U, 6U, 8U}) {
    Problem problem = charged_sheet("");
    draw_conductivity(problem, 3 * rows, rows, [=](std::size_t i, std::size_t j) {
      return i < rows || i >= 2 * rows || (i + j) % 2 == 0;
    });
    CHECK(far_potential(problem) == 0);
  }
}

TEST_CASE("conduction: layers finer than the grid add side by side, and resist in series") {
  for (const std::size_t along : {0U, 1U}) {
    Problem problem = charged_sheet("");
    draw_conductivity(problem, 48, 16, [=](std::size_t i, std::size_t j) {
      return (along == 0 ? j : i) % 4 == 1 ? 0.01 : 1;
    });
    const Tensor D = Medium(problem).diffusivity({5, 2, 0}, {});
    CHECK_NEAR(D.along(along) / problem.diffusivity(along), 3.01 / 4, 1e-6);
    CHECK_NEAR(D.along(1 - along) / problem.diffusivity(1 - along), 4.0 / 103, 1e-6);
    CHECK(fidelity_of(problem.conductivity_scale, Medium(problem).grid()).tangled < 1e-6);
  }
}

TEST_CASE("conduction: specks cost about their area, and strands conduct along themselves") {
  Problem problem = problem_from(short_cable + "tissue.length_mm=4 tissue.width_mm=0.4");
  const double healthy = speed_through(problem);
  std::mt19937 random(1);
  draw_conductivity(problem, 200, 20, [&](std::size_t, std::size_t) { return random() % 50 != 0; });
  CHECK_NEAR(speed_through(problem) / healthy, 0.98, 0.015);
  // On a grid that resolves these strands, the speed is 0.43 mm/ms.
  draw_conductivity(problem, 1, 16,
                    [](std::size_t, std::size_t j) { return j % 4 == 1 ? 0.01 : 1; });
  CHECK_NEAR(speed_through(problem), 0.43, 0.015);
}

TEST_CASE(
    "conduction: the grid of a mirrored or transposed map is the mirrored or transposed grid") {
  constexpr std::size_t n = 23;
  std::mt19937 random(2);
  std::vector<double> map(n * n);
  for (double& value : map) value = random() % 4 / 3.0;
  Problem problem =
      charged_sheet("tissue.length_mm=0.8 tissue.width_mm=0.8 tissue.sigma_along_S_per_m=0.05");
  const auto medium_of = [&](auto value) {
    draw_conductivity(problem, n, n, value);
    return Medium(problem);
  };
  const Medium given = medium_of([&](std::size_t i, std::size_t j) { return map[i + n * j]; }),
               mirrored =
                   medium_of([&](std::size_t i, std::size_t j) { return map[n - 1 - i + n * j]; }),
               turned = medium_of([&](std::size_t i, std::size_t j) { return map[j + n * i]; });
  Raster::each({{0, 0}, {16, 16}}, [&](const Raster::Cell& quarter) {
    const auto at = [](const Medium& medium, std::size_t i, std::size_t j) {
      return medium.diffusivity({i / 2, j / 2, 0}, {i % 2, j % 2, 0});
    };
    const std::size_t i = quarter[0], j = quarter[1];
    CHECK_NEAR(at(given, i, j).xx, at(mirrored, 15 - i, j).xx, 1e-7);
    CHECK_NEAR(at(given, i, j).yy, at(mirrored, 15 - i, j).yy, 1e-7);
    CHECK_NEAR(at(given, i, j).xx, at(turned, j, i).yy, 1e-7);
  });
}

TEST_CASE("fibres: the tensor turns with the angle, and angles 180 degrees apart are the same") {
  Problem problem = problem_from("tissue.length_mm=0.2 tissue.width_mm=0.1");
  const double along = problem.diffusivity(0), across = problem.diffusivity(1);
  for (const double degrees : {0, 30, 90, 135}) {
    problem.fibre_angle_deg = {{degrees, degrees - 180}, {0.03}};
    const Tensor D = Medium(problem).diffusivity({}, {});
    const double c = cos_pi(degrees / 180), s = sin_pi(degrees / 180);
    CHECK_NEAR(D.xx * c + D.xy * s, along * c, 1e-12);
    CHECK_NEAR(D.xy * c + D.yy * s, along * s, 1e-12);
    CHECK_NEAR(D.xx + D.yy, along + across, 1e-12);
    CHECK(D.zz == across);
  }
  CHECK(contains(error_of([] {
                   checked_setup(settings_from("tissue.fibre_angle_deg=30 solver.diffusion=fd4"));
                 }),
                 "use fd or fe"));
}

TEST_CASE("steps: a step for each axis is the same problem as a stretched tissue") {
  for (const std::string laplacian : {"fd", "fe", "fd4"}) {
    Problem fine = charged_sheet(
        "tissue.depth_mm=0.1 tissue.dy_mm=0.05 tissue.dz_mm=0.025 solver.diffusion=" + laplacian);
    Problem stretched = fine;
    stretched.dy_mm = stretched.dz_mm = 0;
    stretched.size_mm = {1.2, 0.8, 0.4};
    stretched.sigma_S_per_m[1] *= 4;
    stretched.sigma_S_per_m[2] *= 16;
    for (Problem* problem : {&fine, &stretched})
      problem->initial_state = [size = problem->size_mm](const Point& at, double* y) {
        y[0] = at[0] + at[1] / size[1] + at[2] / size[2] < 0.93 ? 20 : 0;
      };
    CHECK(largest_difference(state_at(0.3, fine), state_at(0.3, stretched)) < 1e-9);
  }
}

TEST_CASE("fd4: a wave across the fibres is within 1% of its limit at a step of 0.05 mm") {
  const Problem problem = problem_from(
      "tissue.length_mm=0 tissue.width_mm=4 tissue.dy_mm=0.05 stimulus.extent_y_mm=0.5 "
      "time.relax_ms=0 time.dt_ms=0.01 solver.diffusion=fd4");
  CHECK_NEAR(speed_through(problem) / 0.1812, 1, 0.01);  // the limit of `verify discretisation`
}

}  // namespace
}  // namespace fibrowave
