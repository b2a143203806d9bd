// The keys that choose the cell models and set their parameters.
#pragma once

#include "cell/catalogue.hpp"
#include "fibrowave/problem.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

/// `section` is "myocyte" or "fibroblast". The keys of [outside] follow those of the fibroblast.
void add_cell_keys(SettingList& list, const std::string& section);

/// The parameters, outside concentrations and initial values that the settings give a model.
CellParameters cell_parameters(const Settings& settings, const CatalogueEntry& model);
/// In pF, of one cell.
double capacitance_of(const Settings& settings, const CatalogueEntry& model);
std::shared_ptr<const CellModel> cell_of(const Settings& settings, const std::string& section);
/// Whether the model's outside concentrations or initial values have been changed.
bool cell_altered(const Settings& settings, const std::string& section);

/// Call once the tissue has been read: with a remodelled region, the myocyte's scale_ settings
/// apply only there.
void read_cells(const Settings& settings, Problem& problem);

}  // namespace fibrowave
