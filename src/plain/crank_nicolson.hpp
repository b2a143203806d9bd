// The theta scheme with theta = 1/2 for M dV/dt = -K V:
//
//   (M + dt/2 K) V(t + dt) = (M - dt/2 K) V(t),
//
// solved by conjugate gradients with no preconditioner.
#pragma once

#include "plain/finite_elements.hpp"

namespace fibrowave::plain {

class CrankNicolson {
 public:
  CrankNicolson(FiniteElements system, double dt);

  /// V = exp(dt B) V. Throws RunError if the iteration does not converge.
  void advance(std::vector<double>& V);

 private:
  void multiply(double K_factor, const std::vector<double>& x, std::vector<double>& product) const;

  FiniteElements system_;
  double dt_;
  std::vector<double> b_, r_, p_, q_;
};

}  // namespace fibrowave::plain
