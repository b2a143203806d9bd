// What all pictures of a sheet, or of one plane of a slab, have in common.
#pragma once

#include <functional>

#include "medium/medium.hpp"
#include "plot/plot.hpp"
#include "settings/output_settings.hpp"

namespace fibrowave {

constexpr const char* potential_label = "V_{m} (mV)";
/// The same in every picture, so that frames can be compared.
inline PlotAxis potential_colours() { return {potential_label, -90, 30}; }

/// "x (mm)", and so on.
inline PlotAxis length_axis(std::size_t axis) { return {"xyz"[axis] + std::string(" (mm)")}; }

/// Every so many nodes of a plane, so that neither side has more than `pixels`. The plane holds the
/// node `through`, and the first two axes along which the tissue extends.
class Plane {
 public:
  /// Without a sheet or a slab there are no nodes.
  Plane(const Grid& grid, const Index& through, std::size_t pixels);

  /// Across and up the picture.
  const std::array<std::size_t, 2>& axes() const { return axes_; }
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
  std::array<std::size_t, 2> axes_;
  std::vector<Index> nodes_;
  HeatMap heat_;  // without values
};

}  // namespace fibrowave
