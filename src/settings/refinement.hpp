// What studies need to know about the keys of the grid and of the time step.
#pragma once

#include "settings/settings.hpp"

namespace fibrowave {

/// The same settings with every step in space and in time divided by `divisor`.
Settings refined(const Settings& settings, double divisor);

bool is_grid_step(const std::string& key);

/// If `key` is a size of the tissue, the grid step that must divide it, and otherwise 0.
double grid_step_for(const std::string& key, const Settings& settings);

}  // namespace fibrowave
