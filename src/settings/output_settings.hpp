// The keys that say which files a run writes.
#pragma once

#include "settings/settings.hpp"

namespace fibrowave {

void add_output_keys(SettingList& list);

}  // namespace fibrowave
