// The periodic travelling wave of section 4.1 of the paper, with the full kinetics and no
// asymptotic reduction. In the time t = z/c that a fixed point of the tissue sees,
//
//   V' = f(V, u) + V''/c^2,   u' = F(V, u),   with the period B,
//
// where u holds every other variable of both cells, and the speed in mm/ms is c sqrt(D). The
// myocyte's Na+ and K+ are held, as in find_equilibrium.
#pragma once

#include <optional>

#include "theory/kinetics.hpp"

namespace fibrowave::theory {

struct TravellingWave {
  double period, count, c;
  double steepest;                ///< The greatest dV/dt, in mV/ms.
  std::vector<WavePoint> course;  ///< One period, from the foot of the front.
};

/// What changes along a family of waves: the period falls, or the count of fibroblasts rises.
enum class Along { period, count };

/// The fast wave of this period. If its family ends before it gets to this period or this count,
/// the result is the last member: look at `period` and `count`. Empty if no wave is found at all.
std::optional<TravellingWave> solve_wave(const CoupledCells& cells, double period);

/// That wave, and its continuation up to the first wave beyond a turning point, or else for as far
/// as it can be followed. Empty if that wave does not exist.
std::vector<TravellingWave> wave_family(const CoupledCells& cells, double period, Along along);

/// The period or count at which a family ends, because it turns back. NaN unless its last three
/// members enclose such a point.
double turning_point(const std::vector<TravellingWave>& family, Along along);

}  // namespace fibrowave::theory
