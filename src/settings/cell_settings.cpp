#include "settings/cell_settings.hpp"

#include "cell/catalogue.hpp"
#include "formats/text.hpp"

namespace fibrowave {

void add_cell_keys(SettingList& t, const std::string& section) {
  const bool fibroblast = section == "fibroblast";
  std::vector<std::string> names;
  for (const CatalogueEntry& model : cell_catalogue())
    if (model.fibroblast == fibroblast) names.emplace_back(model.name);
  t.choice(section + ".model", names, "membrane kinetics");
  for (const CatalogueEntry& model : cell_catalogue()) {
    if (model.fibroblast != fibroblast) continue;
    for (const ParameterRow& p : model.parameters) {
      const std::string key = section + "." + p.name;
      const auto row = std::find_if(t.rows.begin(), t.rows.end(),
                                    [&](const SettingRow& r) { return r.key == key; });
      if (row == t.rows.end()) {
        const std::string help =
            (starts_with(p.name, "scale_") ? "multiplies " : "") + std::string(p.help);
        t.number(key, p.value, p.low, p.high, help + " (" + model.name + ")");
      } else if (row->help.back() == ')') {
        row->help.insert(row->help.size() - 1, std::string(", ") + model.name);
      }
    }
  }
}

std::shared_ptr<const CellModel> cell_of(const Settings& settings, const std::string& section) {
  const std::string& name = settings.text(section + ".model");
  std::vector<std::pair<std::string, double>> parameters;
  for (const CatalogueEntry& model : cell_catalogue())
    if (name == model.name)
      for (const ParameterRow& row : model.parameters)
        parameters.emplace_back(row.name, settings.number(section + "." + row.name));
  return built_in_cell(name, parameters);
}

void read_cells(const Settings& settings, Problem& p) {
  p.myocyte = cell_of(settings, "myocyte");
  p.fibroblast = cell_of(settings, "fibroblast");
}

}  // namespace fibrowave
