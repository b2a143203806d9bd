#include "settings/setup.hpp"

#include "cell/catalogue.hpp"
#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "medium/check.hpp"
#include "medium/patterns.hpp"
#include "platform/process.hpp"
#include "settings/warnings.hpp"

namespace fibrowave {
namespace {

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
  const std::string& kind = settings.text("fibroblast.pattern");
  const GridFile* map = settings.map("fibroblast.map");
  if ((kind == "map") != (map != nullptr))
    throw InputError("fibroblast.pattern = map and a file in fibroblast.map need each other");
  const double count = map && !map->is_image ? 1 : settings.number("fibroblast.count");
  if (map && count == 0)
    throw InputError("an image in fibroblast.map needs fibroblast.count, the count for white");
  if (map) return map_pattern(settings, "fibroblast.map", problem.size_mm, count);
  if (kind == "barrier")
    return barrier_pattern(problem.size_mm, count, band_width(settings, problem, 0));
  if (kind == "strait") {
    const double lead_in = settings.number("fibroblast.lead_in_mm");
    if (lead_in > 0 && lead_in >= problem.size_mm[0])
      throw InputError("fibroblast.lead_in_mm = " + format_number(lead_in) +
                       " leaves no room for the strait");
    return strait_pattern(problem.size_mm, count, band_width(settings, problem, 1), lead_in);
  }
  if (kind == "patchy") {
    const double patch = settings.number("fibroblast.patch_mm"),
                 coverage = settings.number("fibroblast.coverage");
    return patchy_pattern(problem.size_mm, count, patch, coverage,
                          static_cast<std::uint64_t>(settings.number("fibroblast.seed")));
  }
  return {{count}};
}

Stimulus stimulus_of(const Settings& settings, const std::string& section) {
  const auto number = [&](const std::string& name) {
    return settings.number(section + "." + name);
  };
  Stimulus stimulus;
  stimulus.low_mm = {number("x_mm"), number("y_mm"), number("z_mm")};
  const Point extent = {number("extent_mm"), number("extent_y_mm"), number("extent_z_mm")};
  for (std::size_t a = 0; a < 3; ++a) {
    if (extent[a] == 0) throw InputError(section + " is empty: an extent is 0");
    if (extent[a] > 0) stimulus.high_mm[a] = stimulus.low_mm[a] + extent[a];
  }
  stimulus.amplitude_pA = number("amplitude_pA");
  stimulus.start_ms = number("start_ms");
  stimulus.duration_ms = number("duration_ms");
  stimulus.beats = static_cast<int>(number("beats"));
  if (stimulus.beats > 1) stimulus.period_ms = number("period_ms");
  return stimulus;
}

}  // namespace

std::shared_ptr<const CellModel> cell_of(const Settings& settings, const std::string& section) {
  const std::string& name = settings.text(section + ".model");
  std::vector<std::pair<std::string, double>> parameters;
  for (const CatalogueEntry& model : cell_catalogue())
    if (name == model.name)
      for (const ParameterRow& row : model.parameters)
        parameters.emplace_back(row.name, settings.number(section + "." + row.name));
  return built_in_cell(name, parameters);
}

Problem problem_of(const Settings& settings) {
  const auto number = [&](const char* key) { return settings.number(key); };
  Problem p;
  p.size_mm = {number("tissue.length_mm"), number("tissue.width_mm"), number("tissue.depth_mm")};
  p.dx_mm = number("tissue.dx_mm");
  const double across = number("tissue.sigma_across_S_per_m");
  p.sigma_S_per_m = {number("tissue.sigma_along_S_per_m"), across, across};
  p.chi_per_mm = number("tissue.chi_per_mm");
  p.cm_uF_per_mm2 = number("tissue.cm_uF_per_mm2");
  if (settings.map("tissue.conductivity_map"))
    p.conductivity_scale = map_pattern(settings, "tissue.conductivity_map", p.size_mm, 1);

  p.myocyte = cell_of(settings, "myocyte");
  p.fibroblast = cell_of(settings, "fibroblast");
  p.edges = static_cast<Edges>(settings.choice("fibroblast.edges"));
  p.fibroblast_count = fibroblast_pattern(settings, p);
  p.gap_nS = number("fibroblast.gap_nS");
  p.fibroblast_pF = number("fibroblast.capacitance_pF");

  p.stimuli.clear();
  double beats = 0;
  for (const std::string& section : settings.stimulus_sections())
    beats += p.stimuli.emplace_back(stimulus_of(settings, section)).beats;
  if (beats > most_beats)
    throw InputError("the stimuli have " + format_number(beats) + " beats in all; the limit is " +
                     format_number(most_beats));

  p.relax_ms = number("time.relax_ms");
  p.dt_ms = number("time.dt_ms");
  p.reaction = static_cast<Reaction>(settings.choice("solver.reaction"));
  p.diffusion = static_cast<Diffusion>(settings.choice("solver.diffusion"));
  if (p.diffusion == Diffusion::fe) p.mass = static_cast<Mass>(settings.choice("solver.mass"));
  p.shortcuts = settings.text("solver.shortcuts") == "on";
  if (p.shortcuts && p.reaction == Reaction::fast) p.quiet_step_ms = number("solver.quiet_step_ms");
  return p;
}

Protocol protocol_of(const Settings& settings) {
  Protocol protocol;
  protocol.duration_ms = settings.number("time.duration_ms");
  if (std::isnan(protocol.duration_ms) && settings.text("solver.shortcuts") == "on")
    protocol.until = static_cast<Until>(settings.choice("time.until"));
  protocol.activation_mV = settings.number("measure.activation_mV");
  return protocol;
}

Setup checked_setup(const Settings& settings) {
  Setup setup{problem_of(settings), protocol_of(settings), 0};
  const Problem& problem = check_problem(setup.problem);
  last_step_of(problem, setup.protocol);
  // Patterns are sampled on a whole plane before symmetry can make the grid smaller.
  const Grid grid = grid_of(problem);
  const double plane = 32.0 * grid.n[0] * grid.n[1];
  const std::string what = "a grid of " + format_number(grid.size()) + " nodes";
  require_memory(problem.shortcuts ? plane : grid.size() * bytes_per_node(problem), what);
  const double apd_map = settings.text("output.apd_map") == "on" ? 104 : 0;
  const double tables_and_pictures = 30e6;
  const Medium medium(problem);
  setup.doubts = measuring_doubts(problem, medium);
  setup.bytes = tables_and_pictures + plane +
                folding_of(problem, medium).solved.size() * (bytes_per_node(problem) + apd_map);
  require_memory(setup.bytes, what);
  return setup;
}

}  // namespace fibrowave
