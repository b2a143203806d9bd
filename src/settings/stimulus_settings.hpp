// The keys of [stimulus], [stimulus2] and so on.
#pragma once

#include <string_view>

#include "fibrowave/problem.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

void add_stimulus_keys(SettingList& list);

/// One pulse from a CSV file, with `start_ms` at the file's first time. `name` is for messages.
Stimulus parse_waveform(std::string_view bytes, const std::string& name);

void read_stimuli(const Settings& settings, Problem& problem);

}  // namespace fibrowave
