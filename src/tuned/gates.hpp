// The step of the gates, each of which relaxes exponentially at a fixed potential.
#pragma once

#include <cstddef>

#include "numerics/simd.hpp"
#include "tuned/voltage_table.hpp"

namespace fibrowave {

/// A step of 2^level dt at the potential V.
struct GateStep {
  const Lanes& V;
  std::size_t level;
  Lanes *gates, *means, *factors;
  Lanes* saved;  ///< Takes the old gates, above level 0.
};

/// Advances the gates of a block of this width, and writes the factors and each gate's mean over
/// the middles of the steps of dt. Unlike its value at the one midpoint, that mean lags behind a
/// moving V as it should, even if the gate is much faster than the step.
void advance_gates(const VoltageTable& table, Isa isa, std::size_t width, const GateStep& step,
                   Prefetcher& upcoming);

}  // namespace fibrowave
