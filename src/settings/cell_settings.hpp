// The keys that choose the cell models and set their parameters.
#pragma once

#include "fibrowave/problem.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

/// `section` is "myocyte" or "fibroblast".
void add_cell_keys(SettingList& list, const std::string& section);

std::shared_ptr<const CellModel> cell_of(const Settings& settings, const std::string& section);
void read_cells(const Settings& settings, Problem& problem);

}  // namespace fibrowave
