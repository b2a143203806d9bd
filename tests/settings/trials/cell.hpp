// Trials for the keys of the cell models.
#pragma once

#include "settings/trials/trial.hpp"

namespace fibrowave {

inline KeyTrials cell_trials(const ScratchFolder& /*scratch*/) { return {}; }

}  // namespace fibrowave
