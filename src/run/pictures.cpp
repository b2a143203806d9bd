#include "run/pictures.hpp"

#include <algorithm>
#include <functional>

#include "formats/number.hpp"

namespace fibrowave {
namespace {

constexpr std::size_t midline_pixels = 512, snapshot_pixels = 256, map_pixels = 1024;
constexpr const char* potential_label = "V_{m} (mV)";

/// Every so many nodes of the middle plane, so that neither side has more than `pixels`.
struct PlaneSample {
  PlaneSample(const Grid& grid, std::size_t pixels) {
    // Square pixels, unless that leaves the short side fewer than 32.
    const std::size_t even = (std::max(grid.n[0], grid.n[1]) + pixels - 1) / pixels;
    const auto skip = [&](std::size_t axis) {
      return std::clamp<std::size_t>(grid.n[axis] / 32, 1, even);
    };
    for (std::size_t j = 0; j < grid.n[1]; j += skip(1), ++heat.rows)
      for (std::size_t i = 0; i < grid.n[0]; i += skip(0))
        nodes.push_back({i, j, grid.centre()[2]});
    heat.columns = (grid.n[0] - 1) / skip(0) + 1;
    heat.x_last = grid.along(0, nodes.back()[0]);
    heat.y_last = grid.along(1, nodes.back()[1]);
  }

  std::vector<Index> nodes;
  HeatMap heat;  ///< Without values.
};

std::vector<Index> midline_nodes(const Grid& grid) {
  std::vector<Index> nodes = PlaneSample({{grid.n[0], 1, 1}, grid.step}, midline_pixels).nodes;
  for (Index& at : nodes) at = {at[0], grid.centre()[1], grid.centre()[2]};
  return nodes;
}

/// At 20%, 50% and 80% of the midline.
std::vector<Index> trace_nodes(const Grid& grid) {
  std::vector<Index> nodes;
  for (const std::size_t tenths : {2, 5, 8})
    nodes.push_back({(grid.n[0] - 1) * tenths / 10, grid.centre()[1], grid.centre()[2]});
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

/// Frames of about side^2 pixels, as many in a row as fit in 1000 pixels with their margins.
Plot plane_plot(const Grid& grid, const std::string& what, double side, double margins) {
  const double aspect = (grid.n[0] - 1.0) / (grid.n[1] - 1.0);
  const double width = limited(side * std::sqrt(aspect), 150, 640);
  const std::string where =
      grid.n[2] == 1
          ? ""
          : " on the plane z = " + format_number(grid.along(2, grid.centre()[2])) + " mm";
  return {what + where,
          {},
          static_cast<std::size_t>(1000 / (width + margins)),
          width,
          limited(width / aspect, 20, 480)};
}

PlotPanel plane_panel(const std::string& title, PlotAxis colour, HeatMap heat) {
  return {title, {"x (mm)"}, {"y (mm)"}, std::move(colour), {}, {}, std::move(heat), true};
}

/// Conductivity belongs to the elements, which lie between the nodes.
PlotPanel conductivity_panel(const Medium& medium) {
  const Grid& grid = medium.grid();
  const PlaneSample elements({{grid.n[0] - 1, grid.n[1] - 1, 1}, grid.step}, map_pixels);
  HeatMap heat = elements.heat;
  for (double* x : {&heat.x_first, &heat.x_last}) *x += grid.step[0] / 2;
  for (double* y : {&heat.y_first, &heat.y_last}) *y += grid.step[1] / 2;
  heat.missing_label = "hole";
  for (const Index& at : elements.nodes)
    heat.values.push_back(medium.scale(at) > 0 ? medium.scale(at) : no_value);
  return plane_panel("Conductivity", {"Scale", 0}, heat);
}

/// Adds the pieces of a contour that cross the square whose lowest corner is cell (i, j).
void add_contour_pieces(const HeatMap& heat, std::size_t i, std::size_t j, double level,
                        PlotSeries& line) {
  const std::size_t xs[] = {i, i + 1, i + 1, i, i}, ys[] = {j, j, j + 1, j + 1, j};
  const auto value = [&](int k) { return heat.values[ys[k] * heat.columns + xs[k]]; };
  if (std::isnan(value(0) + value(1) + value(2) + value(3))) return;
  for (int k = 0, crossings = 0; k < 4; ++k) {
    if ((value(k) < level) == (value(k + 1) < level)) continue;
    const double share = (level - value(k)) / (value(k + 1) - value(k));
    line.x.push_back(((1 - share) * xs[k] + share * xs[k + 1]) * heat.x_last / (heat.columns - 1));
    line.y.push_back(((1 - share) * ys[k] + share * ys[k + 1]) * heat.y_last / (heat.rows - 1));
    if (++crossings % 2 == 0) line.x.push_back(no_value), line.y.push_back(no_value);
  }
}

/// At most ten contours of a map of times, a round number apart.
PlotSeries isochrones(const HeatMap& heat) {
  double last = 0, step = 1;
  for (const double time : heat.values) last = time > last ? time : last;
  for (int k = 0; last > 11 * step; ++k) step *= k % 3 == 1 ? 2.5 : 2;
  PlotSeries line{"every " + format_number(step) + " ms", {}, {}};
  line.colour = PlotColour::black;
  for (int k = 1; k * step < last; ++k)
    for (std::size_t j = 0; j + 1 < heat.rows; ++j)
      for (std::size_t i = 0; i + 1 < heat.columns; ++i)
        add_contour_pieces(heat, i, j, k * step, line);
  if (line.x.empty()) line.label = "";
  return line;
}

}  // namespace

Film::Film(const Solver& solver, std::vector<Index> nodes, std::size_t most_frames,
           std::int64_t interval_steps)
    : solver_(solver),
      nodes_(std::move(nodes)),
      most_frames_(most_frames),
      interval_(interval_steps),
      values_(most_frames * nodes_.size()) {}

void Film::observe() {
  if (solver_.steps() != static_cast<std::int64_t>(frames_) * interval_) return;
  const std::size_t size = nodes_.size();
  if (frames_ == most_frames_) {
    frames_ /= 2;
    interval_ *= 2;
    for (std::size_t k = 1; k < frames_; ++k)
      std::copy_n(frame(2 * k), size, values_.data() + k * size);
  }
  double* value = values_.data() + frames_++ * size;
  for (const Index& at : nodes_)
    *value++ = solver_.medium().is_tissue(at) ? solver_.value(0, at) : no_value;
}

void Film::exchange(Archive& archive) {
  std::size_t size = nodes_.size();
  archive(interval_, frames_, size);
  Archive::require(interval_ > 0 && frames_ <= most_frames_ && size == nodes_.size() &&
                   (frames_ > 0 || solver_.steps() < 0));
  archive.exchange(values_.data(), frames_ * size);
}

std::vector<double> Film::take_values() {
  values_.resize(frames_ * nodes_.size());
  return std::move(values_);
}

double Film::time_ms(std::size_t frame) const {
  return from_steps(frame * interval_, solver_.problem().dt_ms);
}

WavePictures::WavePictures(const Solver& solver)
    : solver_(solver),
      midline_(solver, midline_nodes(solver.grid()), 512, 1),
      points_(solver, trace_nodes(solver.grid()), 16000, 1),
      plane_(solver,
             has_plane(solver.grid()) ? PlaneSample(solver.grid(), snapshot_pixels).nodes
                                      : std::vector<Index>(),
             18, static_cast<std::int64_t>(std::ceil(in_steps(2.5, solver.problem().dt_ms)))) {}

void WavePictures::observe() {
  for (Film* film : {&midline_, &points_, &plane_}) film->observe();
}

void WavePictures::exchange(Archive& archive) {
  for (Film* film : {&midline_, &points_, &plane_}) film->exchange(archive);
}

Plot WavePictures::take_spacetime() {
  const Grid& grid = solver_.grid();
  const std::size_t columns = midline_.nodes().size(), rows = midline_.frames();
  PlotPanel wave{"Along the midline", {"x (mm)"}, {"Time (ms)"}, {potential_label}};
  wave.heat = {columns,
               rows,
               midline_.take_values(),
               0,
               grid.along(0, midline_.nodes().back()[0]),
               0,
               midline_.time_ms(rows - 1),
               "hole"};
  const Pattern& fibroblasts = solver_.problem().fibroblast_count;
  if (fibroblasts.x_edges_mm.size() <= 2)
    for (const double edge : fibroblasts.x_edges_mm)
      wave.guides.push_back(
          {PlotGuide::vertical, edge, wave.guides.empty() ? "edge of the fibroblasts" : ""});

  PlotPanel points{
      columns == 1 ? "" : "At points of the midline", {"Time (ms)"}, {potential_label}};
  for (std::size_t k = 0; k < points_.nodes().size(); ++k) {
    PlotSeries& trace = points.series.emplace_back();
    if (columns > 1)
      trace.label = "x = " + format_number(grid.along(0, points_.nodes()[k][0])) + " mm";
    for (std::size_t r = 0; r < points_.frames(); ++r) {
      trace.x.push_back(points_.time_ms(r));
      trace.y.push_back(points_.frame(r)[k]);
    }
  }
  Plot plot{"Myocyte potential"};
  if (columns > 1 && rows > 1) plot.panels.push_back(std::move(wave));
  plot.panels.push_back(std::move(points));
  return plot;
}

Plot WavePictures::snapshots() const {
  Plot plot = plane_plot(solver_.grid(), "Myocyte potential", 150, 80);
  HeatMap heat = PlaneSample(solver_.grid(), snapshot_pixels).heat;
  for (std::size_t k = 0; k < plane_.frames(); ++k) {
    const bool last = k + 1 == plane_.frames();
    heat.missing_label = last ? "hole" : "";
    heat.values.assign(plane_.frame(k), plane_.frame(k + 1));
    plot.panels.push_back(plane_panel("t = " + format_number(plane_.time_ms(k)) + " ms",
                                      {potential_label, -90, 30}, heat));
    plot.panels.back().colour_bar = k + 1 == std::min(plot.columns, plane_.frames());
  }
  return plot;
}

Plot maps_plot(const Experiment& experiment, bool with_apd) {
  const Medium& medium = experiment.solver().medium();
  const Grid& grid = medium.grid();
  const PlaneSample sample(grid, map_pixels);
  Plot plot = plane_plot(grid, "Maps of the tissue", 270, 130);
  const auto add = [&](const char* title, const PlotAxis& colour, const std::string& missing,
                       const std::function<double(const Index&)>& value) -> PlotPanel& {
    HeatMap heat = sample.heat;
    heat.missing_label = missing;
    for (const Index& at : sample.nodes)
      heat.values.push_back(medium.is_tissue(at) ? value(at) : no_value);
    return plot.panels.emplace_back(plane_panel(title, colour, heat));
  };
  if (medium.has_fibroblasts())
    add("Fibroblasts per myocyte", {"Count", 0}, "hole",
        [&](const Index& at) { return medium.count(at); });
  if (experiment.solver().problem().conductivity_scale.values.size() > 1)
    plot.panels.push_back(conductivity_panel(medium));
  const bool holes = !std::all_of(sample.nodes.begin(), sample.nodes.end(),
                                  [&](const Index& at) { return medium.is_tissue(at); });
  PlotPanel& activation = add("First activation", {"Time (ms)", 0},
                              std::string(holes ? "hole, or " : "") + "not activated by " +
                                  format_number(experiment.solver().time_ms()) + " ms",
                              [&](const Index& at) { return experiment.maps().activation_ms(at); });
  activation.series = {isochrones(activation.heat)};
  if (with_apd)
    add("First action potential", {"APD_{90} (ms)"}, "no value",
        [&](const Index& at) { return experiment.maps().apd90_ms(at); });
  return plot;
}

}  // namespace fibrowave
