#include "measure/node_currents.hpp"

#include "cell/gap_junction.hpp"

namespace fibrowave {

NodeCurrents::NodeCurrents(const Solver& solver) : solver_(&solver) {
  const Problem& problem = solver.problem();
  std::size_t factors = problem.myocyte->factors();
  if (problem.remodelled_myocyte)
    factors = std::max(factors, problem.remodelled_myocyte->factors());
  scratch_.resize(4 * problem.myocyte->variables().size() + factors);
}

double NodeCurrents::ionic_current(const Index& at) const {
  const Problem& problem = solver_->problem();
  const CellModel& cell =
      solver_->medium().remodelled(at) ? *problem.remodelled_myocyte : *problem.myocyte;
  const std::size_t n = cell.variables().size();
  double* y = scratch_.data();
  double* slope = y + n;
  double* steady = y + 2 * n;
  double* rate = y + 3 * n;
  double* factor = y + 4 * n;
  for (std::size_t i = 0; i < n; ++i) y[i] = solver_->value(i, at);
  if (&cell != terms_of_ || y[0] != terms_at_mV_) cell.voltage_terms(y[0], steady, rate, factor);
  terms_of_ = &cell;
  terms_at_mV_ = y[0];
  cell.slopes(y, factor, 0, slope);
  return -slope[0];
}

double NodeCurrents::gap_current(const Index& at) const {
  const Problem& problem = solver_->problem();
  const double count = solver_->medium().count(at);
  if (count == 0) return 0;
  const double Vm = solver_->value(0, at);
  const double Vf = solver_->value(problem.myocyte->variables().size(), at);
  double dVm = 0, dVf = 0;
  GapJunction(problem).couple(count, Vm, Vf, dVm, dVf);
  return -dVm;
}

}  // namespace fibrowave
