// Trials for the keys of the protocol.
#pragma once

#include "settings/trials/trial.hpp"

namespace fibrowave {

inline KeyTrials protocol_trials(const ScratchFolder& /*scratch*/) {
  return {{"time.duration_ms", {"", "6"}},
          {"time.until", {"time.duration_ms=auto time.until=outcome", "peaks"}}};
}

}  // namespace fibrowave
