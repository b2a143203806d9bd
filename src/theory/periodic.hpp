// The periodic wave: a front lifts V from V_alpha to V_omega, and one period of the slow system,
// which is the coupled cells without I_Na, brings every variable back to where it was.
#pragma once

#include <optional>

#include "theory/kinetics.hpp"

namespace fibrowave::theory {

struct PeriodicWave {
  double period;
  PreFront ahead;
  Front front;  ///< On the fast branch.
  /// The factor by which a small disturbance grows from beat to beat. Above 1 the wave solves the
  /// equations, but pacing does not settle on it.
  double multiplier;
  std::vector<WavePoint> course;  ///< One period from the front, at the integrator's steps.
};

/// The wave with one front per period. Na+ and K+ are held, as in find_equilibrium.
///
/// If the family of waves ends at a longer period than the one asked for, the result is its last
/// member, to within a few ms: look at `period`. There is no result if neither this period nor
/// the longer ones tried carry a wave.
std::optional<PeriodicWave> solve_periodic(const CoupledCells& cells, const FastSystem& system,
                                           double period);

}  // namespace fibrowave::theory
