#include "tuned/diffusion.hpp"

#include "fibrowave/error.hpp"
#include "medium/check.hpp"
#include "numerics/brief.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

/// Whether some fibres lie at an angle that is no multiple of `degrees`.
bool fibres_off(const Problem& problem, double degrees) {
  for (std::size_t i = 0; i < pattern_size(problem.fibre_angle_deg); ++i)
    if (std::fmod(pattern_value(problem.fibre_angle_deg, i), degrees) != 0) return true;
  return false;
}

}  // namespace

std::unique_ptr<Diffuser> make_diffuser(const Problem& problem, const Medium& medium,
                                        const Grid& grid, Team& team, const Machine& machine) {
  const auto make = problem.diffusion == Diffusion::fe ? implicit_diffuser : explicit_diffuser;
  return make(problem, medium, grid, team, machine);
}

void check_diffusion_step(const Problem& problem) {
  if (problem.diffusion == Diffusion::fd4 && problem.size_mm[0] > 0 && problem.size_mm[1] > 0 &&
      problem.diffusivity(0) != problem.diffusivity(1) && fibres_off(problem, 90))
    throw InputError(
        "the Laplacian fd4 needs fibres along x or y, since its cross term would not be of fourth "
        "order; use fd or fe");
  if (problem.diffusion != Diffusion::fe && diffusion_substeps(problem) > 1e4)
    throw InputError("explicit diffusion would need " + brief(diffusion_substeps(problem)) +
                     " substeps in each step; use a smaller dt_ms, or the Laplacian fe");
}

double diffusion_bytes_per_node(const Problem& problem) {
  const bool uniform =
      pattern_size(problem.conductivity_scale) == 1 && pattern_size(problem.fibre_angle_deg) == 1;
  const bool slab = problem.size_mm[2] > 0;
  if (problem.diffusion == Diffusion::fe) {
    // An AxisSolver holds a vector, or six lines if it is the first.
    const int vectors = slab ? 9 : problem.size_mm[1] > 0 ? 8 : 13;
    return 8.0 * (vectors + (uniform ? 0 : slab ? 52 : 16));
  }
  const int entries = problem.diffusion == Diffusion::fd4 ? (slab ? 18 : 12) : (slab ? 10 : 8);
  return 8.0 * (2 + (uniform ? 0 : entries));
}

double fastest_diffusion(const Problem& problem) {
  const Grid grid = grid_of(problem);
  Point D = {problem.diffusivity(0), problem.diffusivity(1), problem.diffusivity(2)};
  if (fibres_off(problem, 180)) D[0] = D[1] = std::max(D[0], D[1]);
  double rate = 0;
  for (std::size_t a = 0; a < 3; ++a)
    if (grid.n[a] > 1) rate += 4 * D[a] / square(grid.step[a]);
  return rate * largest_value(problem.conductivity_scale) *
         (problem.diffusion == Diffusion::fd4 ? 1 + 1. / 3 + 1. / 9 : 1);
}

}  // namespace fibrowave
