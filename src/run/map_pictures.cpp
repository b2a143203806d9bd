#include "run/map_pictures.hpp"

#include "formats/number.hpp"
#include "medium/patterns.hpp"
#include "plot/contours.hpp"
#include "run/plane.hpp"

namespace fibrowave {
namespace {

constexpr std::size_t map_pixels = 1024;

/// Conductivity belongs to the elements, which lie between the nodes.
PlotPanel conductivity_panel(const Medium& medium) {
  const Grid& grid = medium.grid();
  const Plane elements({{grid.elements(0), grid.elements(1), 1}, grid.step}, {}, map_pixels);
  std::vector<double> scales;
  for (const Index& at : elements.nodes())
    scales.push_back(medium.scale(at) > 0 ? medium.scale(at) : HeatMap::blank);
  PlotPanel panel = elements.panel("Conductivity", {"Scale", 0}, std::move(scales), "");
  for (double* x : {&panel.heat.x_first, &panel.heat.x_last}) *x += grid.step[0] / 2;
  for (double* y : {&panel.heat.y_first, &panel.heat.y_last}) *y += grid.step[1] / 2;
  return panel;
}

/// Where fronts collide or start, the speed has no bound, so the scale leaves out the fastest.
PlotAxis speed_colours(std::vector<double> speeds) {
  speeds.erase(
      std::remove_if(speeds.begin(), speeds.end(), [](double v) { return !std::isfinite(v); }),
      speeds.end());
  if (speeds.empty()) return {"Speed (mm/ms)", 0};
  std::sort(speeds.begin(), speeds.end());
  return {"Speed (mm/ms)", 0, std::min(speeds.back(), 2 * speeds[speeds.size() / 2])};
}

std::string activation_title(const Protocol& protocol) {
  return "First activation" +
         (protocol.map_beat > 0 ? " by beat " + format_number(protocol.map_beat) : "") +
         (protocol.map_from_ms > 0 ? " from " + format_number(protocol.map_from_ms) + " ms on"
                                   : "");
}

}  // namespace

Plot maps_plot(const Experiment& experiment, const Protocol& protocol, const Outputs& outputs) {
  const Solver& solver = experiment.solver();
  const Medium& medium = solver.medium();
  const NodeMaps& maps = experiment.maps();
  const Plane plane(medium.grid(), experiment.site().node, map_pixels);
  Plot plot = plane.plot("Maps of the tissue", 270, 130);
  const auto add = [&](const std::string& title, const PlotAxis& colour, const std::string& missing,
                       const std::function<double(const Index&)>& value) -> PlotPanel& {
    return plot.panels.emplace_back(
        plane.panel(title, colour, plane.sampled(medium, value), missing));
  };
  if (medium.has_fibroblasts())
    add("Fibroblasts per myocyte", {"Count", 0}, "",
        [&](const Index& at) { return medium.count(at); });
  if (pattern_size(solver.problem().conductivity_scale) > 1 &&
      std::min(medium.grid().elements(0), medium.grid().elements(1)) > 1)
    plot.panels.push_back(conductivity_panel(medium));
  if (medium.has_remodelling())
    add("Remodelled myocytes", {"1 where remodelled", 0, 1}, "",
        [&](const Index& at) { return medium.remodelled(at); });

  PlotPanel& activation = add(activation_title(protocol), {"Time (ms)"},
                              "not activated by " + format_number(solver.time_ms()) + " ms",
                              [&](const Index& at) { return maps.activation_ms(at); });
  activation.series = {contours_of(activation.heat, "ms")};
  if (outputs.speed_map) {
    PlotPanel& speed = add("Speed of that front", {}, "no value",
                           [&](const Index& at) { return maps.speed_mm_per_ms(at); });
    speed.colour = speed_colours(speed.heat.values);
  }
  if (outputs.apd_map)
    add("That action potential", {"APD_{90} (ms)"}, "no value",
        [&](const Index& at) { return maps.apd90_ms(at); });
  return plot;
}

}  // namespace fibrowave
