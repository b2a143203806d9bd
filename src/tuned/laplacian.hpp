// Assembly of both Laplacians from multilinear elements with no-flux boundaries.
#pragma once

#include "medium/medium.hpp"
#include "numerics/sparse_matrix.hpp"

namespace fibrowave {

/// The mass matrix of a line element of length 1 is [same other; other same].
struct LineMass {
  double same, other;
};
constexpr LineMass gauss_quadrature{1. / 3, 1. / 6}, nodal_quadrature{1. / 2, 0};

/// Asks for mass M + stiffness K, where M dV/dt = -K V is the discrete diffusion equation and an
/// element has volume 1. Finite differences are the same elements under nodal quadrature.
struct Assembly {
  double mass, stiffness;
  LineMass mass_rule, stiffness_rule;
  bool divide_by_lumped_mass = false;
};

/// The off-diagonal entries. Elements in a hole are left out of both M and K. `grid` is the
/// medium's, or a folding of it, and has at least two nodes.
SparseMatrix assemble(const Problem& problem, const Medium& medium, const Grid& grid,
                      const Assembly& wanted);

/// A row sum of M: the volume that a node stands for, in elements. 0 inside a hole.
double lumped_mass(const Medium& medium, const Grid& grid, const Index& at);

}  // namespace fibrowave
