// The keys that choose the numerical method and its time step.
#pragma once

#include "fibrowave/problem.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

void add_solver_keys(SettingList& list);

void read_solver(const Settings& settings, Problem& problem);

}  // namespace fibrowave
