// Trials for the keys of the cell models.
#pragma once

#include "settings/trials/trial.hpp"

namespace fibrowave {

inline KeyTrials cell_trials(const ScratchFolder& /*scratch*/) {
  return {{"myocyte.initial", {"", "Na_i_mM=12"}},
          {"fibroblast.initial", {"", "V_mV=-60"}},
          {"outside.K_o_mM", {"", "4"}},
          {"outside.Na_o_mM", {"", "130"}},
          {"outside.Ca_o_mM", {"", "1.2"}}};
}

}  // namespace fibrowave
