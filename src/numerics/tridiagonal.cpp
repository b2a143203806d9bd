// In Thomas's algorithm each node waits for its neighbour, so a line of consecutive nodes takes
// cyclic reduction instead. The line goes on beyond its ends as its mirror image, which gives all
// its equations one form:
//
//   x[k] + a (x[k - s] + x[k + s]) = r[k],   with s = 1 and |a| < 1/2.
//
// A stage subtracts a times the equations at k - s and k + s. That leaves the same form, with 2 s
// and -a^2/(1 - 2 a^2). So a vanishes after a few stages, and then x is a multiple of r.
#include "numerics/tridiagonal.hpp"

#include <cmath>
#include <utility>

namespace fibrowave {
namespace {

/// Enough for any |a| that can be told from 1/2.
constexpr std::size_t most_stages = 32;

}  // namespace

AxisSolver::AxisSolver(std::size_t n, std::size_t stride, std::size_t nodes, Team& team,
                       const Machine& machine)
    : n_(n), stride_(stride), nodes_(nodes), team_(team), machine_(machine) {
  if (stride > 1) {
    multiplier_.resize(n + 1);
    inverse_pivot_.resize(n);
    strips_ = {nodes, 0};
    return;
  }
  stages_.reserve(most_stages);
  for (std::size_t part = 0; part < std::min(team.parts(), nodes / n); ++part)
    lines_.push_back({NodeVector(n, n), NodeVector(n, n)});
}

void AxisSolver::factorise(double diagonal, double beside, double tolerance) {
  for (std::size_t k = 0; k < inverse_pivot_.size(); ++k) {
    multiplier_[k] = k == 0 ? 0 : beside * inverse_pivot_[k - 1];
    const double entry = k == 0 || k + 1 == n_ ? diagonal / 2 : diagonal;
    inverse_pivot_[k] = 1 / (entry - multiplier_[k] * beside);
  }
  if (stride_ > 1) return;
  stages_.clear();
  // This scale gives a constant right side its exact solution, wherever the stages end.
  scale_ = 1 / (diagonal + 2 * beside);
  for (double a = beside / diagonal; std::fabs(a) > tolerance && stages_.size() < most_stages;
       a = -a * a / (1 - 2 * a * a)) {
    stages_.push_back(a);
    scale_ /= 1 - 2 * a;
  }
}

void AxisSolver::solve(double* x) {
  solve(
      x, [](double here, auto, auto) { return here; },
      [x](std::size_t node, double value) { x[node] = value; });
}

AxisSolver::Stage AxisSolver::last_stage(double* r, double* spare) const {
  const std::size_t n = n_;
  for (std::size_t i = 0, s = 1;; ++i) {
    for (std::size_t k = 1; k <= s; ++k) {
      *(r - k) = r[k];
      r[n - 1 + k] = r[n - 1 - k];
    }
    const Stage stage{r, r - s, r + s, stages_.empty() ? 0 : stages_[i]};
    if (i + 1 >= stages_.size()) return stage;
    vectorised(machine_.isa, [=] {
      FIBROWAVE_INDEPENDENT
      for (std::size_t k = 0; k < n; ++k) spare[k] = stage.at(k);
    });
    std::swap(r, spare);
    s = std::min(2 * s, 2 * (n - 1 - s));  // The mirror images repeat after 2 (n - 1) nodes.
  }
}

}  // namespace fibrowave
