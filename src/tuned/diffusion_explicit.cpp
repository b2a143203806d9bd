#include "medium/patterns.hpp"
#include "numerics/elementary.hpp"
#include "tuned/diffusion.hpp"
#include "tuned/laplacian.hpp"

namespace fibrowave {
namespace {

class ExplicitDiffuser final : public Diffuser {
 public:
  ExplicitDiffuser(const Problem& problem, const Medium& medium, const Grid& grid, Team& team,
                   const Machine& machine)
      : team_(team),
        machine_(machine),
        blocks_(blocks_for(grid.size())),
        substeps_(static_cast<std::size_t>(diffusion_substeps(problem))),
        h_(problem.dt_ms / substeps_),
        laplacian_(
            assemble(problem, medium, grid, {0, -1, nodal_quadrature, nodal_quadrature, true})) {
    if (substeps_ > 1) spare_ = node_vector(grid);
  }

  // The count of substeps is odd, so the midpoint of the middle one is at dt/2.
  void advance(NodeVector& V, NodeVector& halfway) override {
    for (std::size_t s = 0; s < substeps_; ++s) {
      NodeVector& middle = s == substeps_ / 2 ? halfway : spare_;
      add_diffusion(V, h_ / 2, V, middle);
      add_diffusion(V, h_, middle, V);
    }
  }

 private:
  /// out = base + h L v
  void add_diffusion(const NodeVector& base, double h, const NodeVector& v, NodeVector& out) {
    team_.share(blocks_, machine_.grain(64), [&](std::size_t begin, std::size_t end, auto) {
      laplacian_.apply(machine_.isa, begin, end, v.data(), h, base.data(), out.data());
    });
  }

  Team& team_;
  Machine machine_;
  std::size_t blocks_, substeps_;
  double h_;
  SparseMatrix laplacian_;
  NodeVector spare_;
};

}  // namespace

double diffusion_substeps(const Problem& problem) {
  // The midpoint rule is stable while h |eigenvalue| < 2. The bound is that of the full grid, so
  // that folding leaves the count alone.
  double eigenvalue = 0;
  for (std::size_t a = 0; a < 3; ++a)
    if (problem.size_mm[a] > 0) eigenvalue += 4 * problem.diffusivity(a) / square(problem.dx_mm);
  const double needed =
      problem.dt_ms * eigenvalue * largest_value(problem.conductivity_scale) / 1.8;
  return 2 * std::floor(std::ceil(needed) / 2) + 1;
}

std::unique_ptr<Diffuser> explicit_diffuser(const Problem& problem, const Medium& medium,
                                            const Grid& grid, Team& team, const Machine& machine) {
  return std::make_unique<ExplicitDiffuser>(problem, medium, grid, team, machine);
}

}  // namespace fibrowave
