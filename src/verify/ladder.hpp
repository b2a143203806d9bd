// The ladder of reference/ladder/: problems of rising difficulty, with our converged solutions.
#pragma once

#include "verify/convergence.hpp"

namespace fibrowave {

/// Rounded for a file, with an error estimate of at least 0.01% of the value. That much is kept for
/// what no refinement shows: the rounding, and the voltage tables of `fast`.
Limit as_stored(const Limit& limit);

}  // namespace fibrowave
