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

/// Activation times, a row per run: diffusion, dx_mm, dy_mm, dt_ms, then the columns above. The
/// step along z is dy_mm. The benchmark's own grids have dy = dx, and the levels of refinement have
/// dy < dx.
Table stored_niederer();
Table published_niederer();

/// The Laplacians that are refined to a limit.
constexpr const char* refined_laplacians[] = {"fd", "fd4"};

/// One Laplacian's rows: those on the benchmark's own grids, or its levels of refinement.
Table niederer_rows(const Table& runs, const std::string& diffusion, bool levels);

/// A column's limit for all steps to 0, from the whole table of runs.
Convergence niederer_limit(const Table& runs, const std::string& diffusion,
                           const std::string& column);

/// The checks that need the whole table of runs.
void judge_niederer(Verifier& verifier, const Table& runs);

/// Our runs and limits beside the published rows. `source` names ours.
Table niederer_comparison(const Table& runs, const std::string& source);
Plot niederer_plot(const Table& runs, const std::string& source);

}  // namespace fibrowave
