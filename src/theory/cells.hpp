// A myocyte and its fibroblasts with their full kinetics, and their true equilibrium.
#pragma once

#include "fibrowave/problem.hpp"
#include "theory/linear.hpp"
#include "theory/trajectory.hpp"

namespace fibrowave::theory {

struct CoupledCells {
  Problem problem;  ///< Gives the two models, their capacitances and Ggap. The myocyte is CRN98.
  double count = 0;
};

/// Throws InputError unless the theory covers these cells; returns its argument.
const CoupledCells& check(const CoupledCells& cells);

/// One cell alone, with every gate settled. In mV and nS.
struct Conductances {
  double rest;   ///< Where its current vanishes.
  double slope;  ///< dI/dV there.
  double chord;  ///< I/(V - rest) at the coupled equilibrium; the slope if that is the rest.
};

struct Equilibrium {
  Rest rest;
  Conductances myocyte, fibroblast;
  State state;  ///< The myocyte's variables, then the fibroblast's.
};

/// The most negative equilibrium. The myocyte's Na+ and K+ are held at their initial values: they
/// drift for minutes, far longer than any experiment of the paper. All else settles, calcium too.
Equilibrium find_equilibrium(const CoupledCells& cells);

/// The count that holds the myocyte at V in equilibrium; infinite if none does. Ignores `count`.
double equilibrium_count(const CoupledCells& cells, double V);

}  // namespace fibrowave::theory
