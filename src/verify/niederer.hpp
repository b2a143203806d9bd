// The benchmark of Niederer et al. (2011), from data/niederer.ini.
#pragma once

#include "verify/convergence.hpp"
#include "verify/verifier.hpp"

namespace fibrowave {

/// The diagonal from P1 to P8 is sampled in this many equal parts.
constexpr int diagonal_parts = 20;

/// "P8_ms", and "diagonal_35_ms" for the point at 35% of the way. The diagonal ends in P1 and P8.
std::string point_column(int point);
std::string diagonal_column(int part);

/// Activation times, a row per run: diffusion, dx_mm, dt_ms, then the columns above.
Table stored_niederer();
Table published_niederer();

/// A column's limit for dx and dt to 0, from the whole table of runs.
Limit niederer_limit(const Table& runs, const std::string& diffusion, const std::string& column);

/// The checks that need the whole table of runs.
void judge_niederer(Verifier& verifier, const Table& runs);

/// Our runs and limits beside the published rows. `source` names ours.
Table niederer_comparison(const Table& runs, const std::string& source);
Plot niederer_plot(const Table& runs, const std::string& source);

}  // namespace fibrowave
