#include "plain/crank_nicolson.hpp"

#include <numeric>
#include <utility>

#include "fibrowave/error.hpp"

namespace fibrowave::plain {
namespace {

constexpr double residual_tolerance = 1e-13;  // relative to the right-hand side

double scalar_product(const std::vector<double>& u, const std::vector<double>& v) {
  return std::inner_product(u.begin(), u.end(), v.begin(), 0.0);
}

}  // namespace

CrankNicolson::CrankNicolson(FiniteElements system, double dt)
    : system_(std::move(system)), dt_(dt), b_(system_.M.size()), r_(b_), p_(b_), q_(b_) {}

// product = (M + K_factor K) x
void CrankNicolson::multiply(double K_factor, const std::vector<double>& x,
                             std::vector<double>& product) const {
  for (std::size_t i = 0; i < x.size(); ++i) {
    product[i] = 0;
    for (const auto& [j, M_ij] : system_.M[i]) product[i] += M_ij * x[j];
    for (const auto& [j, K_ij] : system_.K[i]) product[i] += K_factor * K_ij * x[j];
  }
}

// b is the right-hand side, r the residual, and p the direction of the search.
void CrankNicolson::advance(std::vector<double>& V) {
  const std::size_t nodes = V.size();
  multiply(-dt_ / 2, V, b_);
  multiply(dt_ / 2, V, q_);
  for (std::size_t i = 0; i < nodes; ++i) p_[i] = r_[i] = b_[i] - q_[i];
  const double goal = residual_tolerance * residual_tolerance * scalar_product(b_, b_);
  double rr = scalar_product(r_, r_);
  for (std::size_t iteration = 0; rr > goal; ++iteration) {
    if (iteration > 100 + 10 * nodes)
      throw RunError("conjugate gradients did not converge; try a smaller dt_ms");
    multiply(dt_ / 2, p_, q_);
    const double alpha = rr / scalar_product(p_, q_);
    for (std::size_t i = 0; i < nodes; ++i) V[i] += alpha * p_[i];
    for (std::size_t i = 0; i < nodes; ++i) r_[i] -= alpha * q_[i];
    const double rr_before = std::exchange(rr, scalar_product(r_, r_));
    for (std::size_t i = 0; i < nodes; ++i) p_[i] = r_[i] + rr / rr_before * p_[i];
  }
}

}  // namespace fibrowave::plain
