// Trials for the keys of the outputs.
#pragma once

#include "run_support.hpp"
#include "settings/trials/trial.hpp"

namespace fibrowave {

inline KeyTrials output_trials(const ScratchFolder& scratch) {
  run_to_folder(settings_from(tiny_sheet + "output.final_state=on"), scratch.path("first"), {});
  return {{"start.state", {"", scratch.path("first/state.csv")}},
          {"output.probes_mm", {"", "(0,0)"}},
          {"output.electrodes_mm", {"", "(0,0,1)"}},
          {"output.movie_interval_ms", {"output.movie=on", "1"}},
          {"output.variables", {"", "all"}},
          {"output.midline_interval_ms", {"", "1"}},
          {"output.field_interval_ms", {"", "1"}}};
}

}  // namespace fibrowave
