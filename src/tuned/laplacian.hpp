// The matrices of the three Laplacians, with no flux through the boundary or into a hole.
//
// `grid` is the medium's, or a folding of it, and has at least two nodes.
#pragma once

#include "medium/medium.hpp"
#include "numerics/sparse_matrix.hpp"

namespace fibrowave {

/// The mass matrix of a line element of length 1 is [same other; other same].
struct LineMass {
  double same, other;
};
constexpr LineMass gauss_quadrature{1. / 3, 1. / 6}, nodal_quadrature{1. / 2, 0};

/// Finite elements are M dV/dt = -K V, where an element has volume 1. This is mass M + stiffness K
/// without its diagonal. The rows of K sum to 0, and those of M to node_volume.
SparseMatrix element_matrix(const Medium& medium, const Grid& grid, Mass kind, double mass,
                            double stiffness);

/// Finite differences are dV/dt = L V. They are the same elements under nodal quadrature.
SparseMatrix second_order_laplacian(const Medium& medium, const Grid& grid);
/// The fibres must lie along the axes.
SparseMatrix fourth_order_laplacian(const Medium& medium, const Grid& grid);

/// The tissue that a node stands for, in elements; 0 inside a hole.
double node_volume(const Medium& medium, const Grid& grid, const Index& at);

/// The matrix in which row_of(node) lists, for each offset, the entries ahead and behind. A row
/// may depend only on the elements within `reach` steps.
SparseMatrix matrix_by_rows(const Medium& medium, const Grid& grid,
                            const std::vector<std::size_t>& offsets, std::size_t reach,
                            const std::function<void(const Index&, double* row)>& row_of);

}  // namespace fibrowave
