// What studies need to know about the keys of the grid and of the time step.
#pragma once

#include "fibrowave/problem.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

/// The same settings with every step in space and in time divided by `divisor`. The grid steps
/// are those of the settings' problem, `coarse`, since a map's size may have shortened them.
Settings refined(const Settings& settings, const Problem& coarse, double divisor);

bool is_grid_step(const std::string& key);

/// If `key` is a size of the tissue, the grid step that must divide it, and otherwise 0.
double grid_step_for(const std::string& key, const Settings& settings);

}  // namespace fibrowave
