// What all pictures of a sheet, or of one plane of a slab, have in common.
#pragma once

#include <functional>

#include "medium/medium.hpp"
#include "plot/plot.hpp"

namespace fibrowave {

constexpr const char* potential_label = "V_{m} (mV)";
/// The same in every picture, so that frames can be compared.
inline PlotAxis potential_colours() { return {potential_label, -90, 30}; }

/// Whether the tissue extends along both x and y.
inline bool has_plane(const Grid& grid) { return grid.n[0] > 1 && grid.n[1] > 1; }

/// Every so many nodes of the plane with z index `layer`, so that neither side has more than
/// `pixels`.
class Plane {
 public:
  Plane(const Grid& grid, std::size_t layer, std::size_t pixels);

  const std::vector<Index>& nodes() const { return nodes_; }
  /// A value for each node; HeatMap::blank in a hole.
  std::vector<double> sampled(const Medium& medium,
                              const std::function<double(const Index&)>& value) const;
  PlotPanel panel(const std::string& title, PlotAxis colour, std::vector<double> values,
                  const std::string& missing_label) const;
  /// Without panels yet. Their frames have about side^2 pixels, and as many stand in a row as fit
  /// in 1000 pixels with their margins.
  Plot plot(const std::string& what, double side, double margins) const;

 private:
  Grid grid_;
  std::vector<Index> nodes_;
  HeatMap heat_;  // without values
};

}  // namespace fibrowave
