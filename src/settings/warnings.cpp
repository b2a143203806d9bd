#include "settings/warnings.hpp"

#include <cstdio>

#include "formats/number.hpp"
#include "formats/text.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {

// A front is about sqrt(D x 1 ms) wide. Most of the tissue must resolve it, along each axis on
// which anything varies.
std::vector<std::string> coarse_steps(const Medium& medium) {
  const Grid &grid = medium.grid(), varying = medium.folding(true).solved;
  const bool uniform = medium.conducts_uniformly();
  const Raster::Box plane = {{0, 0},
                             {uniform ? 1 : grid.elements(0), uniform ? 1 : grid.elements(1)}};
  std::vector<std::string> doubts;
  for (std::size_t a = 0; a < 3; ++a) {
    if (varying.n[a] == 1) continue;
    std::vector<double> diffusivities;
    Raster::each(plane, [&](const Raster::Cell& at) {
      const Index element = {at[0], at[1], 0};
      const Tensor D = medium.diffusivity(element, {});
      // Oblique fibres give a front its least width along some direction between the axes.
      const double least = (D.xx + D.yy) / 2 - std::sqrt(square((D.xx - D.yy) / 2) + square(D.xy));
      if (!medium.is_cut(element) && D.along(a) > 0)
        diffusivities.push_back((D.xy != 0 && a < 2 ? least : D.along(a)) /
                                medium.share(element, {}));
    });
    if (diffusivities.empty()) continue;
    const auto median =
        diffusivities.begin() + static_cast<std::ptrdiff_t>(diffusivities.size() / 2);
    std::nth_element(diffusivities.begin(), median, diffusivities.end());
    if (square(grid.step[a]) > *median)
      doubts.push_back(
          std::string("tissue.d") + "xyz"[a] + "_mm = " + format_rounded(grid.step[a]) +
          " is too coarse for the front along " + "xyz"[a] + ", which needs less than " +
          format_rounded(std::sqrt(*median), 2) + "; the grid will slow the wave, or block it");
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
