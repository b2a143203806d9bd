// The keys that say what is measured, and when a run ends.
#pragma once

#include "measure/experiment.hpp"
#include "settings/settings.hpp"

namespace fibrowave {

void add_protocol_keys(SettingList& list);

Protocol protocol_of(const Settings& settings);

}  // namespace fibrowave
