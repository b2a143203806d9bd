// The fourth-order implicit Runge-Kutta method of Gauss and Legendre, for dy/dt = A(y):
//
//   k_s = A(y + h sum_r a_sr k_r)  for the stages s = 1, 2,      y(t + h) = y + h (k_1 + k_2)/2.
//
// The paper names the order but not the method; this is the only one of order four with two stages.
#pragma once

#include "numerics/dense_lu.hpp"
#include "plain/operator_a.hpp"

namespace fibrowave::plain {

class ImplicitRungeKutta {
 public:
  explicit ImplicitRungeKutta(const OperatorA& A);

  /// y = exp(h A) y. False if Newton's method fails even in very short steps.
  bool advance(const Site& site, double h, double* y, int halvings_left = 30);

 private:
  void factorise_newton_matrix(const Site& site, double h, const double* y);
  bool solve_stages(const Site& site, double h, const double* y);

  OperatorA A_;
  std::size_t n_;  // variables
  DenseLu newton_matrix_;
  std::vector<double> k_, correction_;  // both stages, one after the other
  std::vector<double> point_, slope_;
};

}  // namespace fibrowave::plain
