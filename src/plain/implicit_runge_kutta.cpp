#include "plain/implicit_runge_kutta.hpp"

#include <algorithm>

namespace fibrowave::plain {
namespace {

constexpr double root_3 = 1.7320508075688772;
constexpr double butcher_a[2][2] = {{0.25, 0.25 - root_3 / 6}, {0.25 + root_3 / 6, 0.25}};

constexpr double newton_tolerance = 1e-11;
constexpr int most_newton_iterations = 15;

/// What an error in a variable is measured against.
double size_of(double variable) { return std::fabs(variable) + 1e-4; }

}  // namespace

ImplicitRungeKutta::ImplicitRungeKutta(const OperatorA& A)
    : A_(A),
      n_(A.initial_state().size()),
      newton_matrix_(2 * n_),
      k_(2 * n_),
      correction_(2 * n_),
      point_(n_),
      slope_(n_) {}

// The matrix has the blocks delta_sr I - h a_sr J, where J = dA/dy comes from forward differences.
// Leaves A(y) in both stages, as their first guess.
void ImplicitRungeKutta::factorise_newton_matrix(const Site& site, double h, const double* y) {
  A_.apply(site, y, k_.data());
  std::copy_n(k_.data(), n_, k_.data() + n_);
  for (std::size_t j = 0; j < n_; ++j) {
    const double nudge = 1e-7 * size_of(y[j]);
    std::copy_n(y, n_, point_.data());
    point_[j] += nudge;
    A_.apply(site, point_.data(), slope_.data());
    for (std::size_t i = 0; i < n_; ++i) {
      const double J = (slope_[i] - k_[i]) / nudge;
      for (std::size_t s = 0; s < 2; ++s)
        for (std::size_t r = 0; r < 2; ++r)
          newton_matrix_(s * n_ + i, r * n_ + j) = (s == r && i == j) - h * butcher_a[s][r] * J;
    }
  }
  newton_matrix_.factorise();
}

// Newton's method on k_s - A(y + h sum_r a_sr k_r) = 0, with the Jacobian taken at y.
bool ImplicitRungeKutta::solve_stages(const Site& site, double h, const double* y) {
  factorise_newton_matrix(site, h, y);
  for (int iteration = 0; iteration < most_newton_iterations; ++iteration) {
    for (std::size_t s = 0; s < 2; ++s) {
      for (std::size_t i = 0; i < n_; ++i)
        point_[i] = y[i] + h * (butcher_a[s][0] * k_[i] + butcher_a[s][1] * k_[n_ + i]);
      A_.apply(site, point_.data(), slope_.data());
      for (std::size_t i = 0; i < n_; ++i) correction_[s * n_ + i] = slope_[i] - k_[s * n_ + i];
    }
    newton_matrix_.solve(correction_);
    bool converged = true;
    for (std::size_t i = 0; i < 2 * n_; ++i) {
      k_[i] += correction_[i];
      converged &= std::fabs(h * correction_[i]) <= newton_tolerance * size_of(y[i % n_]);
    }
    if (converged) return true;
  }
  return false;
}

// The published kinetics jump at some potentials. A step across a jump may have no solution, and is
// then taken in two halves.
bool ImplicitRungeKutta::advance(const Site& site, double h, double* y, int halvings_left) {
  if (!solve_stages(site, h, y))
    return halvings_left > 0 && advance(site, h / 2, y, halvings_left - 1) &&
           advance(site, h / 2, y, halvings_left - 1);
  for (std::size_t i = 0; i < n_; ++i) y[i] += h * (k_[i] + k_[n_ + i]) / 2;
  return true;
}

}  // namespace fibrowave::plain
