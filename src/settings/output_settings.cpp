#include "settings/output_settings.hpp"

namespace fibrowave {

// clang-format off
void add_output_keys(SettingList& t) {
  t.text("output.probes_mm", "centre", "points for traces.csv, as (x, y, z) (x, y) ...");
  t.text("output.variables", "auto", "variables to record, with spaces between, or all; auto is the potentials and calcium");
  t.number("output.interval_ms", 1, 1e-6, 1e9, "time between rows of traces.csv");
  t.optional("output.midline_interval_ms", "none", 1e-6, 1e9, "time between profiles in midline.csv");
  t.optional("output.field_interval_ms", "none", 1e-6, 1e9, "time between VTK frames");
  t.flag("output.apd_map", false, "also write apd.csv");
}
// clang-format on

}  // namespace fibrowave
