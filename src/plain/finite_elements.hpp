// The diffusion operator B of equation (5b) in low-order finite elements: M dV/dt = -K V, with
//
//   M_ij = integral of phi_i phi_j,      K_ij = integral of grad phi_i . D grad phi_j,
//
// over the tissue, where D = sigma/(chi Cm) and phi_i is the hat function of node i. Leaving holes
// and the outside out of the integrals is the no-flux condition (1c).
#pragma once

#include <map>
#include <vector>

#include "medium/medium.hpp"

namespace fibrowave::plain {

/// A sparse matrix: each row maps columns to entries.
using Matrix = std::vector<std::map<std::size_t, double>>;

struct FiniteElements {
  Matrix M, K;
};

/// `grid` is the medium's, or the part of it that symmetry leaves.
FiniteElements assemble_elements(const Problem& problem, const Medium& medium, const Grid& grid);

}  // namespace fibrowave::plain
