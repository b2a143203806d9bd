// The diffusion half of the splitting: dV/dt = div(D grad V), second order in time.
#pragma once

#include <memory>

#include "medium/medium.hpp"
#include "numerics/machine.hpp"
#include "numerics/node_vector.hpp"

namespace fibrowave {

/// Keeps nothing from one call to the next, and allocates nothing.
class Diffuser {
 public:
  virtual ~Diffuser() = default;
  /// Advances V by dt, and leaves its value after dt/2 in `halfway`.
  virtual void advance(NodeVector& V, NodeVector& halfway) = 0;
  /// Advances dV/dt = div(D grad V) + source by any h, for tissue in which V moves slowly. A steady
  /// state stays as it is, and stiff modes are damped.
  virtual void stride(NodeVector& V, const NodeVector& source, double h) = 0;
};

/// A vector for `grid`, with the halo that its stencils need.
inline NodeVector node_vector(const Grid& grid) {
  std::size_t halo = 0;
  for (std::size_t a = 0; a < 3; ++a)
    halo += std::min<std::size_t>(grid.n[a] - 1, 3) * grid.stride(a);
  return {grid.size(), halo};
}

/// The diffuser that the problem asks for. `grid` is the medium's, or a folding of it, and has at
/// least two nodes.
std::unique_ptr<Diffuser> make_diffuser(const Problem& problem, const Medium& medium,
                                        const Grid& grid, Team& team, const Machine& machine);

/// Throws InputError if the problem's Laplacian cannot take its step or its fibres.
void check_diffusion_step(const Problem& problem);
/// The most that a diffuser stores.
double diffusion_bytes_per_node(const Problem& problem);

/// A bound on the decay rates of fd or fd4, in 1/ms. It is that of the full grid, so that folding
/// leaves the substeps alone.
double fastest_diffusion(const Problem& problem);
/// Substeps that explicit diffusion takes in each step; always odd.
double diffusion_substeps(const Problem& problem);

/// Finite differences under the explicit midpoint rule, in as many substeps as stability needs.
std::unique_ptr<Diffuser> explicit_diffuser(const Problem& problem, const Medium& medium,
                                            const Grid& grid, Team& team, const Machine& machine);
/// Finite elements under Crank-Nicolson.
std::unique_ptr<Diffuser> implicit_diffuser(const Problem& problem, const Medium& medium,
                                            const Grid& grid, Team& team, const Machine& machine);

}  // namespace fibrowave
