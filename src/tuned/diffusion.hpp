// The diffusion half of the splitting: dV/dt = div(D grad V), second order in time.
#pragma once

#include <memory>

#include "medium/medium.hpp"
#include "numerics/machine.hpp"
#include "numerics/node_vector.hpp"

namespace fibrowave {

class Diffuser {
 public:
  virtual ~Diffuser() = default;
  /// Advances V by dt, and leaves its value after dt/2 in `halfway`.
  virtual void advance(NodeVector& V, NodeVector& halfway) = 0;
};

/// A vector for `grid`, with the halo that its stencils need.
inline NodeVector node_vector(const Grid& grid) {
  return {grid.size(),
          1 + (grid.n[1] > 1 ? grid.stride(1) : 0) + (grid.n[2] > 1 ? grid.stride(2) : 0)};
}

/// Substeps that explicit diffusion takes in each step; always odd.
double diffusion_substeps(const Problem& problem);

// `grid` is the medium's, or a folding of it, and has at least two nodes.

/// Finite differences under the explicit midpoint rule, in as many substeps as stability needs.
std::unique_ptr<Diffuser> explicit_diffuser(const Problem& problem, const Medium& medium,
                                            const Grid& grid, Team& team, const Machine& machine);

/// Finite elements under Crank-Nicolson, solved by preconditioned conjugate gradients.
std::unique_ptr<Diffuser> implicit_diffuser(const Problem& problem, const Medium& medium,
                                            const Grid& grid, Team& team, const Machine& machine);

}  // namespace fibrowave
