#include "run/plane.hpp"

#include "formats/number.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {

Plane::Plane(const Grid& grid, std::size_t layer, std::size_t pixels) : grid_(grid) {
  // As many nodes to a pixel along both sides, unless that leaves the short one fewer than 32.
  const std::size_t even = (std::max(grid.n[0], grid.n[1]) + pixels - 1) / pixels;
  const auto skip = [&](std::size_t axis) {
    return std::clamp<std::size_t>(grid.n[axis] / 32, 1, even);
  };
  for (std::size_t j = 0; j < grid.n[1]; j += skip(1), ++heat_.rows)
    for (std::size_t i = 0; i < grid.n[0]; i += skip(0)) nodes_.push_back({i, j, layer});
  heat_.columns = (grid.n[0] - 1) / skip(0) + 1;
  heat_.x_last = grid.along(0, nodes_.back()[0]);
  heat_.y_last = grid.along(1, nodes_.back()[1]);
  heat_.blank_label = "hole";
}

std::vector<double> Plane::sampled(const Medium& medium,
                                   const std::function<double(const Index&)>& value) const {
  std::vector<double> values;
  values.reserve(nodes_.size());
  for (const Index& at : nodes_)
    values.push_back(medium.is_tissue(at) ? value(at) : HeatMap::blank);
  return values;
}

PlotPanel Plane::panel(const std::string& title, PlotAxis colour, std::vector<double> values,
                       const std::string& missing_label) const {
  PlotPanel panel{title, {"x (mm)"}, {"y (mm)"}, std::move(colour), {}, {}, heat_, true};
  panel.heat.values = std::move(values);
  panel.heat.missing_label = missing_label;
  return panel;
}

Plot Plane::plot(const std::string& what, double side, double margins) const {
  const double aspect = heat_.x_last / heat_.y_last;
  const double width = limited(side * std::sqrt(aspect), 150, 640);
  const std::string where =
      grid_.n[2] == 1 ? ""
                      : " on the plane z = " + format_number(grid_.along(2, nodes_[0][2])) + " mm";
  return {what + where,
          {},
          static_cast<std::size_t>(1000 / (width + margins)),
          width,
          limited(width / aspect, 20, 480)};
}

}  // namespace fibrowave
