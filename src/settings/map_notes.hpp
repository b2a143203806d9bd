// What the user is told about each map: what was read, and what may not have been meant.
#pragma once

#include "medium/medium.hpp"
#include "settings/setup.hpp"

namespace fibrowave {

/// Adds to the setup's `maps` and `doubts`.
void note_maps(const Settings& settings, const Medium& medium, Setup& setup);

}  // namespace fibrowave
