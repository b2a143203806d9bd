// The keys of [stimulus], [stimulus2] and so on.
#pragma once

#include "fibrowave/problem.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

void add_stimulus_keys(SettingList& list);

void read_stimuli(const Settings& settings, Problem& problem);

}  // namespace fibrowave
