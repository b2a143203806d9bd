// The currents that move a myocyte's potential, in pA/pF. A positive current lowers V.
#pragma once

#include "solver/solver.hpp"

namespace fibrowave {

/// Reading allocates nothing, but works in the object's own memory, so each thread needs a copy.
class NodeCurrents {
 public:
  explicit NodeCurrents(const Solver& solver);

  /// The sum of the myocyte's own currents, without stimulus, neighbours or fibroblasts.
  double ionic_current(const Index& at) const;
  /// What leaves the myocyte for all its fibroblasts.
  double gap_current(const Index& at) const;

 private:
  const Solver* solver_;
  mutable std::vector<double> scratch_;
  // Whose voltage terms the scratch holds. At rest, node after node needs the same ones.
  mutable const CellModel* terms_of_ = nullptr;
  mutable double terms_at_mV_ = 0;
};

}  // namespace fibrowave
