// How far a grid falls short of conducting as a conductivity map does.
#pragma once

#include "medium/grid.hpp"

namespace fibrowave {

struct Fidelity {
  /// The share of the tissue that the map joins to other tissue, and the grid does not.
  double severed = 0;
  /// The share of the tissue that is not part of the piece that its nearest node stands for.
  double displaced = 0;
  /// The share of conductance that detail within the elements costs along both axes at once. Only
  /// layers are averaged exactly, and they cost nothing along themselves.
  double tangled = 0;
  /// Elements in which the average lets current pass a thin oblique line of poor conduction.
  double leaks = 0;
};

Fidelity fidelity_of(const Pattern& map, const Grid& grid);

}  // namespace fibrowave
