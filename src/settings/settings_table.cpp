#include "settings/settings_table.hpp"

#include "formats/number.hpp"
#include "formats/text.hpp"
#include "settings/cell_settings.hpp"
#include "settings/output_settings.hpp"
#include "settings/protocol_settings.hpp"
#include "settings/solver_settings.hpp"
#include "settings/start_state.hpp"
#include "settings/stimulus_settings.hpp"
#include "settings/theory_inputs.hpp"
#include "settings/tissue_settings.hpp"

namespace fibrowave {

void SettingList::number(const std::string& key, double standard, double low, double high,
                         const std::string& help) {
  optional(key, format_number(standard), low, high, help);
}

void SettingList::whole(const std::string& key, double standard, double low, double high,
                        const std::string& help) {
  number(key, standard, low, high, help);
  rows.back().kind = SettingRow::whole;
}

const std::vector<SettingRow>& setting_rows() {
  static const std::vector<SettingRow> rows = [] {
    SettingList list;
    add_tissue_keys(list);
    add_cell_keys(list, "myocyte");
    add_fibrosis_keys(list);
    add_cell_keys(list, "fibroblast");
    add_stimulus_keys(list);
    add_start_keys(list);
    add_solver_keys(list);
    add_protocol_keys(list);
    add_theory_keys(list);
    add_output_keys(list);
    return list.rows;
  }();
  return rows;
}

std::string SettingRow::range() const {
  if (kind == number || kind == whole) return format_number(low) + " to " + format_number(high);
  return names_file() ? "a file" : join(choices, ", ");
}

std::string settings_manual() {
  std::string text = "| key | default | range | meaning |\n|---|---|---|---|\n";
  for (const SettingRow& row : setting_rows())
    text +=
        "| `" + row.key + "` | " + row.standard + " | " + row.range() + " | " + row.help + " |\n";
  return text;
}

}  // namespace fibrowave
