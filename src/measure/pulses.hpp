// The pulses of all stimuli, in the order in which they come.
#pragma once

#include "fibrowave/problem.hpp"

namespace fibrowave {

/// A node can activate again once it has been below this, or below the activation level if that is
/// lower. So the dome after a notch is no activation, whatever the level.
constexpr double recovered_mV = -40;

struct Pulse {
  double onset, end;  ///< In steps.
  std::size_t stimulus;
  bool can_excite;
  std::size_t beat = 0;  ///< From 1. Pulses that start together are one beat.
};

/// A waveform has a pulse wherever it depolarises. The problem must have passed check_problem.
std::vector<Pulse> pulses_of(const Problem& problem);

}  // namespace fibrowave
