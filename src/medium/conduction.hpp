// What a conductivity map leaves of each element.
#pragma once

#include "medium/raster.hpp"

namespace fibrowave {

/// Relative to healthy tissue. The corner {i, j} has the number i + 2 j.
struct Conduction {
  /// The tissue's share of the quarter at each corner; 0 if the node there owns none of it.
  std::array<float, 4> share;
  /// link[a][k] is the conductance along axis a, on the edge at end k of the other axis.
  std::array<std::array<double, 2>, 2> link;
  /// The mean of the map over the element's tissue.
  double scale;

  /// Whether a wall or a hole keeps two neighbouring corners apart.
  bool is_cut() const { return std::min({link[0][0], link[0][1], link[1][0], link[1][1]}) == 0; }
};

/// One for each element of the plane, with x running fastest; a single one if the map is uniform.
std::vector<Conduction> conduction_of(const Pattern& map, const Grid& grid);

}  // namespace fibrowave
