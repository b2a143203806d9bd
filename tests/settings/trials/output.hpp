// Trials for the keys of the outputs.
#pragma once

#include "settings/trials/trial.hpp"

namespace fibrowave {

inline KeyTrials output_trials(const ScratchFolder& /*scratch*/) {
  return {{"output.probes_mm", {"", "(0,0)"}},
          {"output.variables", {"", "all"}},
          {"output.midline_interval_ms", {"", "1"}},
          {"output.field_interval_ms", {"", "1"}}};
}

}  // namespace fibrowave
