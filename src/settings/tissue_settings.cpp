#include "settings/tissue_settings.hpp"

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "medium/grid.hpp"
#include "medium/patterns.hpp"

namespace fibrowave {
namespace {

enum class Layout { uniform, barrier, strait, map, patchy };
const Choices<Layout> layout_choices = {{"uniform", Layout::uniform},
                                        {"barrier", Layout::barrier},
                                        {"strait", Layout::strait},
                                        {"map", Layout::map},
                                        {"patchy", Layout::patchy}};
const Choices<Edges> edge_choices = {{"exact", Edges::exact}, {"nodal", Edges::nodal}};

/// The width of a barrier (across x) or a strait (across y), if the grid can hold it.
double band_width(const Settings& settings, const Problem& problem, std::size_t axis) {
  const std::string name = settings.text("fibroblast.pattern"),
                    size_key = axis == 0 ? "tissue.length_mm" : "tissue.width_mm";
  const double width = settings.number("fibroblast.width_mm"), size = problem.size_mm[axis],
               dx = problem.dx_mm;
  if (std::isnan(width)) throw InputError("a " + name + " needs fibroblast.width_mm");
  const std::string what =
      "the grid cannot hold a " + name + " of fibroblast.width_mm = " + format_number(width) + ": ";
  if (width > size || (axis == 1 && width == size))
    throw InputError(what + size_key + " is only " + format_number(size));
  if (in_steps(width, dx) < 1)
    throw InputError(what + "that is less than tissue.dx_mm = " + format_number(dx));
  const double low = in_steps((size - width) / 2, dx), high = in_steps((size + width) / 2, dx);
  if (axis == 0 && problem.edges == Edges::nodal && std::floor(low) + 1 >= high)
    throw InputError(what + "with nodal edges no node lies inside it");
  return width;
}

Pattern map_pattern(const Settings& settings, const std::string& key, const Point& size,
                    double white) {
  const GridFile& grid = *settings.map(key);
  std::vector<double> values = grid.values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (grid.is_image) values[i] *= white;
    if (values[i] < 0 || values[i] > 1000)
      throw InputError(key + " has " + format_number(values[i]) + " in row " +
                       format_number(i / grid.columns + 1.0) +  // NOLINT(bugprone-integer-division)
                       ", column " + format_number(i % grid.columns + 1) +
                       " of its grid, outside 0 to 1000");
  }
  return stretched_pattern(size, grid.columns, std::move(values));
}

Pattern fibroblast_pattern(const Settings& settings, const Problem& problem) {
  const Layout kind = settings.choice("fibroblast.pattern", layout_choices);
  const GridFile* map = settings.map("fibroblast.map");
  if ((kind == Layout::map) != (map != nullptr))
    throw InputError("fibroblast.pattern = map and a file in fibroblast.map need each other");
  const double count = map && !map->is_image ? 1 : settings.number("fibroblast.count");
  if (map && count == 0)
    throw InputError("an image in fibroblast.map needs fibroblast.count, the count for white");
  if (map) return map_pattern(settings, "fibroblast.map", problem.size_mm, count);
  if (kind == Layout::barrier)
    return barrier_pattern(problem.size_mm, count, band_width(settings, problem, 0));
  if (kind == Layout::strait) {
    const double lead_in = settings.number("fibroblast.lead_in_mm");
    if (lead_in > 0 && lead_in >= problem.size_mm[0])
      throw InputError("fibroblast.lead_in_mm = " + format_number(lead_in) +
                       " leaves no room for the strait");
    return strait_pattern(problem.size_mm, count, band_width(settings, problem, 1), lead_in);
  }
  if (kind == Layout::patchy) {
    const double patch = settings.number("fibroblast.patch_mm"),
                 coverage = settings.number("fibroblast.coverage");
    return patchy_pattern(problem.size_mm, count, patch, coverage,
                          static_cast<std::uint64_t>(settings.number("fibroblast.seed")));
  }
  return {{count}};
}

}  // namespace

// clang-format off
void add_tissue_keys(SettingList& t) {
  const Problem p;
  t.number("tissue.length_mm", p.size_mm[0], 0, 1e4, "size along x, the fibres; 0 drops an axis, and all 0 is one cell");
  t.number("tissue.width_mm", p.size_mm[1], 0, 1e4, "size along y");
  t.number("tissue.depth_mm", p.size_mm[2], 0, 1e4, "size along z");
  t.number("tissue.dx_mm", p.dx_mm, 1e-4, 5, "grid step; it must divide each size");
  t.number("tissue.sigma_along_S_per_m", p.sigma_S_per_m[0], 0, 20, "conductivity along the fibres");
  t.number("tissue.sigma_across_S_per_m", p.sigma_S_per_m[1], 0, 20, "conductivity along y and z");
  t.number("tissue.chi_per_mm", p.chi_per_mm, 1, 1e4, "surface-to-volume ratio");
  t.number("tissue.cm_uF_per_mm2", p.cm_uF_per_mm2, 1e-4, 0.5, "membrane capacitance in D = sigma/(chi Cm)");
  t.map("tissue.conductivity_map", "CSV grid or PGM image (white is 1) that scales the conductivity; 0 is a hole");
}
// clang-format on

// clang-format off
void add_fibrosis_keys(SettingList& t) {
  const Problem p;
  t.choice("fibroblast.pattern", layout_choices, "where the fibroblasts are");
  t.number("fibroblast.count", 0, 0, 1000, "fibroblasts per myocyte; may be fractional");
  t.number("fibroblast.gap_nS", p.gap_nS, 0, 1e4, "gap conductance Ggap of one fibroblast");
  t.number("fibroblast.capacitance_pF", p.fibroblast_pF, 0.1, 1000, "capacitance Cf of one fibroblast");
  t.optional("fibroblast.width_mm", "none", 0, 1e4, "full width of the barrier or strait");
  t.number("fibroblast.lead_in_mm", 0, 0, 1e4, "fibroblast-free tissue before a strait");
  t.choice("fibroblast.edges", edge_choices, "a node takes the mean count around it, or the count at its own place");
  t.map("fibroblast.map", "CSV grid of counts, a row per y, or PGM image in which white is fibroblast.count");
  t.number("fibroblast.patch_mm", 1, 0.01, 1e4, "size of random patches");
  t.number("fibroblast.coverage", 0.3, 0, 1, "share of the tissue under random patches");
  t.whole("fibroblast.seed", 1, 0, 1e15, "seed of the random patches");
}
// clang-format on

void read_tissue(const Settings& settings, Problem& p) {
  const auto number = [&](const char* key) { return settings.number(key); };
  p.size_mm = {number("tissue.length_mm"), number("tissue.width_mm"), number("tissue.depth_mm")};
  p.dx_mm = number("tissue.dx_mm");
  const double across = number("tissue.sigma_across_S_per_m");
  p.sigma_S_per_m = {number("tissue.sigma_along_S_per_m"), across, across};
  p.chi_per_mm = number("tissue.chi_per_mm");
  p.cm_uF_per_mm2 = number("tissue.cm_uF_per_mm2");
  if (settings.map("tissue.conductivity_map"))
    p.conductivity_scale = map_pattern(settings, "tissue.conductivity_map", p.size_mm, 1);

  p.edges = settings.choice("fibroblast.edges", edge_choices);
  p.fibroblast_count = fibroblast_pattern(settings, p);
  p.gap_nS = number("fibroblast.gap_nS");
  p.fibroblast_pF = number("fibroblast.capacitance_pF");
}

}  // namespace fibrowave
