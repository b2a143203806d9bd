// Each solver is given the product of its matrix with a known vector, and must return that vector.
#include <complex>
#include <numeric>
#include <random>
#include <vector>

#include "numerics/lane_lu.hpp"
#include "numerics/node_vector.hpp"
#include "numerics/tridiagonal.hpp"
#include "simulate.hpp"

namespace fibrowave {
namespace {

TEST_CASE("linear: sparse complex systems are solved on every lane, fill included") {
  constexpr std::size_t n = 5;
  std::vector<bool> pattern(n * n);
  for (std::size_t i = 0; i < n; ++i) pattern[i * n + i] = pattern[i * n + (i + 1) % n] = true;
  const LaneLu lu(n, pattern);
  CHECK(lu.stores(3, 0));  // Eliminating unknown 4 links rows 3 and 0.
  CHECK(!lu.stores(0, 2));

  const auto known = [](double i, double l) { return std::complex(1 + i, l - i); };
  std::vector<Lanes> matrix(lu.rows()), x(2 * n);
  for (std::size_t l = 0; l < block_lanes; ++l) {
    for (std::size_t entry = 0; entry < n * n; ++entry) {
      if (!pattern[entry]) continue;
      const std::size_t i = entry / n, j = entry % n;
      const std::complex a(std::sin(entry + l) + (i == j ? 3 : 0), std::cos(entry * l));
      matrix[lu.row(i, j)][l] = a.real();
      matrix[lu.row(i, j) + 1][l] = a.imag();
      x[2 * i][l] += (a * known(j, l)).real();
      x[2 * i + 1][l] += (a * known(j, l)).imag();
    }
  }
  lu.factorise(widest_isa(), block_lanes, matrix.data());
  lu.solve(widest_isa(), block_lanes, matrix.data(), x.data());
  for (std::size_t l = 0; l < block_lanes; ++l)
    for (std::size_t i = 0; i < n; ++i)
      CHECK(std::abs(std::complex(x[2 * i][l], x[2 * i + 1][l]) - known(i, l)) < 1e-12);
}

/// The matrix of `factorise` along one axis, times x.
std::vector<double> tridiagonal_product(const Grid& grid, std::size_t axis, double diagonal,
                                        double beside, const std::vector<double>& x) {
  std::vector<double> product(x.size());
  const std::size_t stride = grid.stride(axis);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (grid.index(i)[axis] > 0) product[i] += diagonal / 2 * x[i] + beside * x[i - stride];
    if (grid.index(i)[axis] + 1 < grid.n[axis])
      product[i] += diagonal / 2 * x[i] + beside * x[i + stride];
  }
  return product;
}

std::vector<double> tridiagonal_solution(const Grid& grid, std::size_t axis, double diagonal,
                                         double beside, double tolerance, std::vector<double> x) {
  Team team(3, true);
  AxisSolver solver(grid.n[axis], grid.stride(axis), grid.size(), team, {3, widest_isa(), true});
  solver.factorise(diagonal, beside, tolerance);
  solver.solve(x.data());
  return x;
}

TEST_CASE("linear: random tridiagonal systems are solved in place along each axis") {
  std::mt19937_64 random(1);
  const auto uniform = [&] { return (random() >> 11) * 0x1p-53; };
  for (int trial = 0; trial < 300; ++trial) {
    const std::size_t axis = random() % 3;
    Grid grid{{1 + random() % (trial % 3 == 0 ? 200 : 11), 1 + random() % 3, 1 + random() % 3},
              {1, 1, 1}};
    grid.n[axis] = 2 + random() % (trial % 2 == 0 ? 4 : 90);
    // Linear elements, from a step that hardly diffuses to one that crosses a hundred of them.
    const double k = std::pow(10, 7 * uniform() - 3), diagonal = 2. / 3 + 2 * k,
                 beside = 1. / 6 - k;
    std::vector<double> known(grid.size());
    for (double& value : known) value = 2 * uniform() - 1;
    const std::vector<double> right = tridiagonal_product(grid, axis, diagonal, beside, known);
    INFO("trial ", trial);
    CHECK(largest_difference(tridiagonal_solution(grid, axis, diagonal, beside, 1e-17, right),
                             known) < 4e-15 * (1 + k));

    // Few stages leave an error, but in no sum that the mass matrix weighs.
    const std::vector<double> rough =
        tridiagonal_solution(grid, axis, diagonal, beside, 1e-3, right);
    CHECK(largest_difference(rough, known) < 4e-3);
    const auto charge = [&](const std::vector<double>& x) {
      const std::vector<double> parts = tridiagonal_product(grid, axis, 1, 0, x);
      return std::accumulate(parts.begin(), parts.end(), 0.0);
    };
    CHECK_NEAR(charge(rough), charge(known), 1e-12 * (1 + k));
  }
}

}  // namespace
}  // namespace fibrowave
