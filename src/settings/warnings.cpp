#include "settings/warnings.hpp"

#include <cstdio>

#include "formats/number.hpp"
#include "formats/text.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

/// The median diffusivity of the plane's whole elements along an axis; NaN if there are none.
double usual_diffusivity(const Medium& medium, std::size_t axis) {
  const Grid& grid = medium.grid();
  const bool uniform = medium.conducts_uniformly();
  std::vector<double> all;
  Raster::each({{0, 0}, {uniform ? 1 : grid.elements(0), uniform ? 1 : grid.elements(1)}},
               [&](const Raster::Cell& at) {
                 const Index element = {at[0], at[1], 0};
                 const Tensor D = medium.diffusivity(element, {});
                 // Oblique fibres give a front its least width along some direction between the
                 // axes.
                 const double least =
                     (D.xx + D.yy) / 2 - std::sqrt(square((D.xx - D.yy) / 2) + square(D.xy));
                 if (!medium.is_cut(element) && D.along(axis) > 0)
                   all.push_back((D.xy != 0 && axis < 2 ? least : D.along(axis)) /
                                 medium.share(element, {}));
               });
  if (all.empty()) return no_value;
  const auto median = all.begin() + static_cast<std::ptrdiff_t>(all.size() / 2);
  std::nth_element(all.begin(), median, all.end());
  return *median;
}

/// Whether more than one node in twenty faces a hole along x, and as many along y.
bool is_maze(const Medium& medium) {
  if (medium.conducts_uniformly()) return false;
  const Grid& grid = medium.grid();
  double tissue = 0, facing[2] = {};
  Raster::each({{0, 0}, {grid.n[0] - 1, grid.n[1] - 1}}, [&](const Raster::Cell& node) {
    if (!medium.is_tissue({node[0], node[1], 0})) return;
    ++tissue;
    for (std::size_t a = 0; a < 2; ++a) facing[a] += !medium.conducts({node[0], node[1], 0}, a);
  });
  return std::min(facing[0], facing[1]) > tissue / 20;
}

}  // namespace

// A front is about sqrt(D x 1 ms) wide. Most of the tissue must resolve it, along each axis on
// which anything varies. Among many holes it turns at every corner, and needs half that step.
std::vector<std::string> coarse_steps(const Medium& medium) {
  const Grid &grid = medium.grid(), varying = medium.folding(true).solved;
  const bool maze = is_maze(medium);
  std::vector<std::string> doubts;
  for (std::size_t a = 0; a < 3; ++a) {
    if (varying.n[a] == 1) continue;
    const bool winds = maze && a < 2;
    const double longest = std::sqrt(usual_diffusivity(medium, a)) / (winds ? 2 : 1);
    if (grid.step[a] > longest)
      doubts.push_back(std::string("tissue.d") + "xyz"[a] +
                       "_mm = " + format_rounded(grid.step[a]) +
                       " is too coarse for the front along " + "xyz"[a] +
                       (winds ? " between these holes" : "") + ", which needs less than " +
                       format_rounded(longest, 2) + "; the grid will slow the wave, or block it");
  }
  return doubts;
}

std::vector<std::string> idle_keys(const Settings& settings, const Medium& medium) {
  std::vector<std::string> warnings = settings.unused();
  for (std::string& key : warnings) key += " has no effect with these settings";
  if (medium.has_fibroblasts()) return warnings;
  for (const SettingRow& row : setting_rows())
    if (starts_with(row.key, "fibroblast.") && settings.text(row.key) != row.standard) {
      warnings.push_back("the tissue has no fibroblasts, although " + row.key + " is set");
      break;
    }
  return warnings;
}

void print_warning(const std::string& text) {
  std::fprintf(stderr, "fibrowave: warning: %s\n", text.c_str());
}

}  // namespace fibrowave
