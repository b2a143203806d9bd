#include "run/pictures.hpp"

#include "formats/number.hpp"

namespace fibrowave {
namespace {

constexpr std::size_t midline_pixels = 512, snapshot_pixels = 256;
constexpr const char* not_recorded = "not recorded before the run was resumed";

std::vector<Index> midline_pixel_nodes(const Grid& grid, const Site& site) {
  const std::size_t count = grid.n[site.axis], skip = (count - 1) / midline_pixels + 1;
  std::vector<Index> nodes;
  for (std::size_t i = 0; i < count; i += skip) nodes.emplace_back(site.node)[site.axis] = i;
  return nodes;
}

/// At 20% of the midline, at the place where the biomarkers are measured, and at 80%.
std::vector<Index> trace_nodes(const Grid& grid, const Site& site) {
  std::vector<Index> nodes(3, site.node);
  nodes[0][site.axis] = (grid.n[site.axis] - 1) * 2 / 10;
  nodes[2][site.axis] = (grid.n[site.axis] - 1) * 8 / 10;
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

/// " at y = 2 mm", of each axis that the tissue has and the midline does not follow.
std::string midline_place(const Grid& grid, const Site& site) {
  std::string text;
  for (std::size_t a = 0; a < 3; ++a)
    if (a != site.axis && grid.n[a] > 1)
      text += std::string(text.empty() ? " at " : ", ") + "xyz"[a] + " = " +
              format_number(grid.along(a, site.node[a])) + " mm";
  return text;
}

}  // namespace

WavePictures::WavePictures(const Solver& solver, const Site& site)
    : solver_(solver),
      site_(site),
      plane_(solver.grid(), site.node, snapshot_pixels),
      midline_(solver, midline_pixel_nodes(solver.grid(), site), 512, 1),
      points_(solver, trace_nodes(solver.grid(), site), 16000, 1),
      frames_(solver, plane_.nodes(), 18,
              static_cast<std::int64_t>(std::ceil(in_steps(2.5, solver.problem().dt_ms)))) {}

void WavePictures::observe() {
  for (Film* film : {&midline_, &points_, &frames_}) film->observe();
}

// The pictures in format 1 were of the line along x, and the plane, through the middle node.
void WavePictures::exchange(Archive& archive) {
  const Index middle = solver_.grid().centre();
  for (Film* film : {&midline_, &points_})
    film->exchange(archive, site_.axis == 0 && site_.node == middle);
  frames_.exchange(archive, site_.node[2] == middle[2]);
}

Plot WavePictures::spacetime() const {
  const Grid& grid = solver_.grid();
  const std::size_t columns = midline_.nodes().size(), rows = midline_.frames(), axis = site_.axis;
  const std::string letter(1, "xyz"[axis]);
  PlotPanel wave{"Along the midline" + midline_place(grid, site_),
                 length_axis(axis),
                 {"Time (ms)"},
                 {potential_label}};
  wave.heat = {columns,
               rows,
               midline_.values(0, rows),
               0,
               grid.along(axis, midline_.nodes().back()[axis]),
               0,
               midline_.time_ms(rows - 1),
               not_recorded,
               "hole"};
  const Pattern& fibroblasts = solver_.problem().fibroblast_count;
  const std::vector<double>& edges = axis == 0 ? fibroblasts.x_edges_mm : fibroblasts.y_edges_mm;
  if (axis < 2 && edges.size() <= 2)
    for (const double edge : edges)
      wave.guides.push_back(
          {PlotGuide::vertical, edge, wave.guides.empty() ? "edge of the fibroblasts" : ""});

  PlotPanel points{
      columns == 1 ? "" : "At points of the midline", {"Time (ms)"}, {potential_label}};
  for (std::size_t k = 0; k < points_.nodes().size(); ++k) {
    const Index& at = points_.nodes()[k];
    if (!solver_.medium().is_tissue(at)) continue;
    PlotSeries& trace = points.series.emplace_back();
    if (columns > 1)
      trace.label = letter + " = " + format_number(grid.along(axis, at[axis])) + " mm";
    for (std::size_t r = 0; r < points_.frames(); ++r) {
      trace.x.push_back(points_.time_ms(r));
      trace.y.push_back(points_.value(r, k));
    }
  }
  Plot plot{"Myocyte potential"};
  if (columns > 1 && rows > 1) plot.panels.push_back(std::move(wave));
  plot.panels.push_back(std::move(points));
  return plot;
}

Plot WavePictures::snapshots() const {
  Plot plot = plane_.plot("Myocyte potential", 150, 80);
  for (std::size_t k = 0; k < frames_.frames(); ++k) {
    PlotPanel& panel = plot.panels.emplace_back(
        plane_.panel("t = " + format_number(frames_.time_ms(k)) + " ms", potential_colours(),
                     frames_.values(k, 1), k == 0 ? not_recorded : ""));
    if (k + 1 < frames_.frames()) panel.heat.blank_label = "";
    panel.colour_bar = k + 1 == std::min(plot.columns, frames_.frames());
  }
  return plot;
}

}  // namespace fibrowave
