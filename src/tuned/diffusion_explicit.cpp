#include "tuned/diffusion.hpp"
#include "tuned/laplacian.hpp"

namespace fibrowave {
namespace {

/// Euler's rule and the midpoint rule are stable while h |eigenvalue| < 2.
constexpr double stable_explicit_product = 1.8;

class ExplicitDiffuser final : public Diffuser {
 public:
  ExplicitDiffuser(const Problem& problem, const Medium& medium, const Grid& grid, Team& team,
                   const Machine& machine)
      : team_(team),
        machine_(machine),
        blocks_(blocks_for(grid.size())),
        substeps_(static_cast<std::size_t>(diffusion_substeps(problem))),
        h_(problem.dt_ms / substeps_),
        fastest_(fastest_diffusion(problem)),
        L_(problem.diffusion == Diffusion::fd4 ? fourth_order_laplacian(medium, grid)
                                               : second_order_laplacian(medium, grid)),
        spare_(node_vector(grid)) {}

  // V(t + h) = V + h L (V + h/2 L V). The count of substeps is odd, so the midpoint of the middle
  // one is at dt/2.
  void advance(NodeVector& V, NodeVector& halfway) override {
    for (std::size_t s = 0; s < substeps_; ++s) {
      NodeVector& middle = s == substeps_ / 2 ? halfway : spare_;
      add_diffusion(V, h_ / 2, V, middle);
      add_diffusion(V, h_, middle, V);
    }
  }

  // Pairs of Euler's steps, each as short as stability needs.
  void stride(NodeVector& V, const NodeVector& source, double h) override {
    const auto pairs = static_cast<std::size_t>(h * fastest_ / stable_explicit_product / 2) + 1;
    for (std::size_t p = 0; p < pairs; ++p) {
      euler_step(V, source, h / (2 * pairs), spare_);
      euler_step(spare_, source, h / (2 * pairs), V);
    }
  }

 private:
  /// out = base + h L v
  void add_diffusion(const NodeVector& base, double h, const NodeVector& v, NodeVector& out) {
    team_.share(blocks_, machine_.grain(64), [&](std::size_t begin, std::size_t end, auto) {
      L_.apply(machine_.isa, begin, end, v.data(), h, base.data(), out.data());
    });
  }

  /// out = v + h (source + L v)
  void euler_step(const NodeVector& v, const NodeVector& source, double h, NodeVector& out) {
    team_.share(blocks_, machine_.grain(64), [&](std::size_t begin, std::size_t end, auto) {
      L_.apply(machine_.isa, begin, end, v.data(), 1, source.data(), out.data());
      vectorised(machine_.isa, [=, from = v.data(), to = out.data()] {
        FIBROWAVE_INDEPENDENT
        for (std::size_t i = begin * block_lanes; i < end * block_lanes; ++i)
          to[i] = from[i] + h * to[i];
      });
    });
  }

  Team& team_;
  Machine machine_;
  std::size_t blocks_, substeps_;
  double h_, fastest_;
  SparseMatrix L_;
  NodeVector spare_;
};

}  // namespace

double diffusion_substeps(const Problem& problem) {
  const double needed = problem.dt_ms * fastest_diffusion(problem) / stable_explicit_product;
  return 2 * std::floor(std::ceil(needed) / 2) + 1;
}

std::unique_ptr<Diffuser> explicit_diffuser(const Problem& problem, const Medium& medium,
                                            const Grid& grid, Team& team, const Machine& machine) {
  return std::make_unique<ExplicitDiffuser>(problem, medium, grid, team, machine);
}

}  // namespace fibrowave
