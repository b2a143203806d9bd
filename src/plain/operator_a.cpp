#include "plain/operator_a.hpp"

#include <algorithm>

#include "cell/catalogue.hpp"

namespace fibrowave::plain {

OperatorA::OperatorA(const Problem& problem, bool with_fibroblast)
    : fibroblast_(with_fibroblast ? fibroblast_of(problem) : nullptr),
      Ggap_(problem.gap_nS),
      Cm_(problem.myocyte_pF),
      Cf_(problem.fibroblast_pF),
      initial_(problem.myocyte->initial_state()) {
  if (with_fibroblast)
    for (const double value : fibroblast_->initial_state()) initial_.push_back(value);
  for (const auto& cell : {problem.myocyte, problem.remodelled_myocyte, fibroblast_})
    if (cell) steady_.resize(std::max({steady_.size(), cell->gates(), cell->factors()}));
  rate_ = factor_ = steady_;
}

// One cell alone. Each gate obeys dy/dt = rate (steady - y).
void OperatorA::cell_slopes(const CellModel& cell, const double* y, double stimulus, double* dy) {
  cell.voltage_terms(y[0], steady_.data(), rate_.data(), factor_.data());
  cell.slopes(y, factor_.data(), stimulus, dy);
  const std::size_t first = cell.variables().size() - cell.gates();
  for (std::size_t g = 0; g < cell.gates(); ++g)
    dy[first + g] = rate_[g] * (steady_[g] - y[first + g]);
}

void OperatorA::apply(const Site& site, const double* y, double* dy) {
  const std::size_t m = 0, f = site.myocyte->variables().size();  // the places of Vm and Vf
  cell_slopes(*site.myocyte, y + m, site.stimulus, dy + m);
  if (fibroblast_) {
    cell_slopes(*fibroblast_, y + f, 0, dy + f);
    dy[m] -= site.n * Ggap_ * (y[m] - y[f]) / Cm_;
    dy[f] -= Ggap_ * (y[f] - y[m]) / Cf_;
  }
  if (site.clamped) dy[m] = 0;
}

}  // namespace fibrowave::plain
