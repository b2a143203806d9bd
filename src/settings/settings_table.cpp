#include "settings/settings_table.hpp"

#include <algorithm>

#include "cell/catalogue.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "measure/experiment.hpp"
#include "medium/check.hpp"
#include "theory/linear.hpp"

namespace fibrowave {
namespace {

class SettingList {
 public:
  void number(const char* key, double standard, double low, double high, const char* help) {
    optional(key, format_number(standard).c_str(), low, high, help);
  }
  void optional(const char* key, const char* word, double low, double high, const char* help) {
    rows.push_back({SettingRow::number, key, word, help, low, high});
  }
  void whole(const char* key, double standard, double low, double high, const char* help) {
    number(key, standard, low, high, help);
    rows.back().kind = SettingRow::whole;
  }
  /// The first choice is the default; the order is that of the enum, where there is one.
  void choice(const char* key, const char* choices, const char* help) {
    const std::vector<std::string> list = split(choices, ' ');
    rows.push_back({SettingRow::choice, key, list[0], help, 0, 0, list});
  }
  void text(const char* key, const char* standard, const char* help) {
    rows.push_back({SettingRow::text, key, standard, help});
  }
  void map(const char* key, const char* help) {
    rows.push_back({SettingRow::map, key, "none", help});
  }

  /// The choice of model, and each model's parameters.
  void cells(const std::string& section, bool fibroblast) {
    std::string names;
    for (const CatalogueEntry& model : cell_catalogue())
      if (model.fibroblast == fibroblast) names += std::string(" ") + model.name;
    choice((section + ".model").c_str(), trim(names).c_str(), "membrane kinetics");
    for (const CatalogueEntry& model : cell_catalogue()) {
      if (model.fibroblast != fibroblast) continue;
      for (const ParameterRow& p : model.parameters) {
        const std::string key = section + "." + p.name;
        const auto row = std::find_if(rows.begin(), rows.end(),
                                      [&](const SettingRow& r) { return r.key == key; });
        if (row == rows.end()) {
          const std::string help =
              (starts_with(p.name, "scale_") ? "multiplies " : "") + std::string(p.help);
          number(key.c_str(), p.value, p.low, p.high, (help + " (" + model.name + ")").c_str());
        } else if (row->help.back() == ')') {
          row->help.insert(row->help.size() - 1, std::string(", ") + model.name);
        }
      }
    }
  }

  std::vector<SettingRow> rows;
};

// clang-format off
std::vector<SettingRow> make_setting_rows() {
  const Problem p;
  const Stimulus s;
  SettingList t;
  t.number("tissue.length_mm", p.size_mm[0], 0, 1e4, "size along x, the fibres; 0 drops an axis, and all 0 is one cell");
  t.number("tissue.width_mm", p.size_mm[1], 0, 1e4, "size along y");
  t.number("tissue.depth_mm", p.size_mm[2], 0, 1e4, "size along z");
  t.number("tissue.dx_mm", p.dx_mm, 1e-4, 5, "grid step; it must divide each size");
  t.number("tissue.sigma_along_S_per_m", p.sigma_S_per_m[0], 0, 20, "conductivity along the fibres");
  t.number("tissue.sigma_across_S_per_m", p.sigma_S_per_m[1], 0, 20, "conductivity along y and z");
  t.number("tissue.chi_per_mm", p.chi_per_mm, 1, 1e4, "surface-to-volume ratio");
  t.number("tissue.cm_uF_per_mm2", p.cm_uF_per_mm2, 1e-4, 0.5, "membrane capacitance in D = sigma/(chi Cm)");
  t.map("tissue.conductivity_map", "CSV grid or PGM image (white is 1) that scales the conductivity; 0 is a hole");

  t.cells("myocyte", false);

  t.choice("fibroblast.pattern", "uniform barrier strait map patchy", "where the fibroblasts are");
  t.number("fibroblast.count", 0, 0, 1000, "fibroblasts per myocyte; may be fractional");
  t.number("fibroblast.gap_nS", p.gap_nS, 0, 1e4, "gap conductance Ggap of one fibroblast");
  t.number("fibroblast.capacitance_pF", p.fibroblast_pF, 0.1, 1000, "capacitance Cf of one fibroblast");
  t.optional("fibroblast.width_mm", "none", 0, 1e4, "full width of the barrier or strait");
  t.number("fibroblast.lead_in_mm", 0, 0, 1e4, "fibroblast-free tissue before a strait");
  t.choice("fibroblast.edges", "exact nodal", "a node takes the mean count around it, or the count at its own place");
  t.map("fibroblast.map", "CSV grid of counts, a row per y, or PGM image in which white is fibroblast.count");
  t.number("fibroblast.patch_mm", 1, 0.01, 1e4, "size of random patches");
  t.number("fibroblast.coverage", 0.3, 0, 1, "share of the tissue under random patches");
  t.whole("fibroblast.seed", 1, 0, 1e15, "seed of the random patches");
  t.cells("fibroblast", true);

  t.number("stimulus.amplitude_pA", s.amplitude_pA, -1e5, 1e5, "per 100 pF of myocyte; negative depolarises");
  t.number("stimulus.duration_ms", s.duration_ms, 0, 1e6, "length of a pulse");
  t.whole("stimulus.beats", s.beats, 1, most_beats, "number of pulses");
  t.number("stimulus.period_ms", s.period_ms, 1, 1e7, "time from one pulse to the next");
  t.number("stimulus.start_ms", s.start_ms, 0, 1e8, "time of the first pulse");
  t.number("stimulus.x_mm", 0, 0, 1e4, "lower x of the stimulated box");
  t.number("stimulus.y_mm", 0, 0, 1e4, "its lower y");
  t.number("stimulus.z_mm", 0, 0, 1e4, "its lower z");
  t.number("stimulus.extent_mm", s.high_mm[0], 0, 1e4, "its size along x");
  t.optional("stimulus.extent_y_mm", "all", 0, 1e4, "its size along y");
  t.optional("stimulus.extent_z_mm", "all", 0, 1e4, "its size along z");

  t.number("time.relax_ms", p.relax_ms, 0, 1e8, "time without stimulus before t = 0");
  t.optional("time.duration_ms", "auto", 0, 1e9, "end of the run; auto follows time.until");
  t.choice("time.until", "rest peaks outcome", "auto ends when every beat has ended, once the peaks are measured, or once the wave has arrived or died");
  t.number("time.dt_ms", p.dt_ms, 1e-6, 0.1, "time step");

  t.choice("solver.reaction", "fast rk4 irk4", "stepper of the cell models; the paper's is irk4");
  t.choice("solver.diffusion", "fd fe", "finite differences or finite elements; the paper's is fe");
  t.choice("solver.mass", "consistent lumped", "mass matrix of fe");
  t.choice("solver.shortcuts", "on off", "off steps every node at dt throughout, and takes time.until as rest");
  t.number("solver.quiet_step_ms", p.quiet_step_ms, 0, 0.5, "longest step of fast in quiet tissue; 0 keeps only the exact shortcuts");

  t.number("measure.activation_mV", Protocol{}.activation_mV, -100, 50, "a node activates when it rises through this");

  const theory::LinearCells linear;
  const theory::FastSystem fast;
  t.optional("theory.v_alpha_mV", "auto", -200, 200, "potential ahead of the front; auto is the linearised rest");
  t.optional("theory.j_alpha", "auto", 0, 1, "j gate ahead of the front; auto is its steady value at that potential");
  t.number("theory.Gm_nS", linear.Gm, 1e-3, 1000, "conductance of the linearised myocyte");
  t.number("theory.Vm0_mV", linear.Vm0, -120, 40, "its resting potential");
  t.optional("theory.Gf_nS", "auto", 0, 1000, "conductance of the linearised fibroblast; auto is the paper's 0.23, or the slope of an altered or other model");
  t.optional("theory.Vf0_mV", "auto", -160, 80, "its resting potential; auto is the paper's -46, or the rest of an altered or other model");
  t.number("theory.Eh_mV", fast.Eh, -80, -55, "potential above which the h gate closes");
  t.number("theory.Em_mV", fast.Em, -45, -20, "potential above which the m gate opens");

  t.text("output.probes_mm", "centre", "points for traces.csv, as (x, y, z) (x, y) ...");
  t.text("output.variables", "auto", "variables to record, with spaces between, or all; auto is the potentials and calcium");
  t.number("output.interval_ms", 1, 1e-6, 1e9, "time between rows of traces.csv");
  t.optional("output.midline_interval_ms", "none", 1e-6, 1e9, "time between profiles in midline.csv");
  t.optional("output.field_interval_ms", "none", 1e-6, 1e9, "time between VTK frames");
  t.choice("output.apd_map", "off on", "also write apd.csv");
  return t.rows;
}
// clang-format on

}  // namespace

const std::vector<SettingRow>& setting_rows() {
  static const std::vector<SettingRow> rows = make_setting_rows();
  return rows;
}

std::string SettingRow::range() const {
  if (kind == number || kind == whole) return format_number(low) + " to " + format_number(high);
  return kind == map ? "a file" : join(choices, ", ");
}

std::string settings_manual() {
  std::string text = "| key | default | range | meaning |\n|---|---|---|---|\n";
  for (const SettingRow& row : setting_rows())
    text +=
        "| `" + row.key + "` | " + row.standard + " | " + row.range() + " | " + row.help + " |\n";
  return text;
}

}  // namespace fibrowave
