// The reaction operator A of equation (5a), for one myocyte and its n fibroblasts:
//
//   dVm/dt = -(Im + n Ggap (Vm - Vf) + Istim)/Cm
//   dVf/dt = -(If +   Ggap (Vf - Vm))/Cf
//
// A state y lists the myocyte's variables, then the fibroblast's.
#pragma once

#include <vector>

#include "fibrowave/problem.hpp"

namespace fibrowave::plain {

/// What differs from one node to the next.
struct Site {
  const CellModel* myocyte;
  double n;             ///< Fibroblasts per myocyte.
  double stimulus = 0;  ///< Istim/Cm, in pA/pF.
  bool clamped = false;
};

class OperatorA {
 public:
  /// Without a fibroblast, a state is the myocyte's alone.
  OperatorA(const Problem& problem, bool with_fibroblast);

  const std::vector<double>& initial_state() const { return initial_; }
  /// dy = A(y).
  void apply(const Site& site, const double* y, double* dy);

 private:
  void cell_slopes(const CellModel& cell, const double* y, double stimulus, double* dy);

  std::shared_ptr<const CellModel> fibroblast_;
  double Ggap_, Cm_, Cf_;
  std::vector<double> initial_, steady_, rate_, factor_;
};

}  // namespace fibrowave::plain
