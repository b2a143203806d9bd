#include "tuned/laplacian.hpp"

#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

// A corner of an element is a set of axes: bit a is set at the upper end of axis a.
bool has_axis(unsigned corner, std::size_t axis) { return (corner >> axis & 1) != 0; }

unsigned live_axes(const Grid& grid) {
  return (grid.n[0] > 1 ? 1 : 0) | (grid.n[1] > 1 ? 2 : 0) | (grid.n[2] > 1 ? 4 : 0);
}

/// The conductivity scale of the element that has the node as that corner; 0 if there is none.
double element_at(const Medium& medium, const Grid& grid, Index at, unsigned corner) {
  for (std::size_t a = 0; a < 3; ++a) {
    if (has_axis(corner, a) ? at[a] == 0 : grid.n[a] > 1 && at[a] + 1 == grid.n[a]) return 0;
    at[a] -= has_axis(corner, a);
  }
  return medium.scale(at);
}

/// Adds in pairs, so that equal terms give exact multiples: a grid and its folding then have the
/// same entries.
double sum_over_corners(const std::array<double, 8>& t) {
  return ((t[0] + t[1]) + (t[2] + t[3])) + ((t[4] + t[5]) + (t[6] + t[7]));
}

/// The product of line mass entries over `axes`, between corners that differ on `apart`.
double tensor_entry(LineMass rule, unsigned axes, unsigned apart) {
  double product = 1;
  for (std::size_t a = 0; a < 3; ++a)
    if (has_axis(axes, a)) product *= has_axis(apart, a) ? rule.other : rule.same;
  return product;
}

/// The coupling of a node to one neighbour, through each element that holds both.
struct Neighbour {
  unsigned apart, behind;  // the axes along which it lies, and those on which it lies lower
  double mass, stiffness;
};

}  // namespace

double lumped_mass(const Medium& medium, const Grid& grid, const Index& at) {
  double elements = 0;
  for (unsigned corner = 0; corner < 8; ++corner)
    elements += element_at(medium, grid, at, corner) > 0;
  return elements * tensor_entry(nodal_quadrature, live_axes(grid), 0);
}

SparseMatrix assemble(const Problem& problem, const Medium& medium, const Grid& grid,
                      const Assembly& wanted) {
  const unsigned live = live_axes(grid);
  std::vector<Neighbour> neighbours;
  std::vector<std::size_t> offsets;
  for (unsigned apart = 1; apart < 8; ++apart) {
    const bool oblique = (apart & (apart - 1)) != 0;
    if ((apart & ~live) != 0 || (oblique && wanted.stiffness_rule.other == 0)) continue;
    const double mass = wanted.mass * tensor_entry(wanted.mass_rule, live, apart);
    double stiffness = 0;
    for (std::size_t a = 0; a < 3; ++a)
      if (has_axis(live, a))
        stiffness += wanted.stiffness * problem.diffusivity(a) / square(grid.step[a]) *
                     (has_axis(apart, a) ? -1 : 1) *
                     tensor_entry(wanted.stiffness_rule, live & ~(1U << a), apart);
    // Each pair of opposite neighbours once, from the one that is ahead on its last axis.
    for (unsigned behind = 0; 2 * behind < apart; ++behind) {
      if ((behind & ~apart) != 0) continue;
      neighbours.push_back({apart, behind, mass, stiffness});
      neighbours.push_back({apart, apart & ~behind, mass, stiffness});
      offsets.push_back(0);
      for (std::size_t a = 3; a-- > 0;)
        if (has_axis(apart, a))
          offsets.back() += has_axis(behind, a) ? -grid.stride(a) : grid.stride(a);
    }
  }

  SparseMatrix matrix(offsets);
  std::vector<Lanes> block;  // Allocated once: freeing it between stored blocks would leave gaps.
  for (std::size_t first = 0; first < grid.size(); first += block_lanes) {
    block.assign(neighbours.size(), Lanes{});
    for (std::size_t l = 0; l < block_lanes && first + l < grid.size(); ++l) {
      const Index at = grid.index(first + l);
      const double divisor = wanted.divide_by_lumped_mass ? lumped_mass(medium, grid, at) : 1;
      std::array<double, 8> scale{};
      for (unsigned corner = 0; corner < 8; ++corner)
        scale[corner] = element_at(medium, grid, at, corner);
      for (std::size_t d = 0; d < neighbours.size() && divisor > 0; ++d) {
        const Neighbour& to = neighbours[d];
        std::array<double, 8> term{};
        for (unsigned corner = 0; corner < 8; ++corner)
          if (scale[corner] > 0 && (corner & to.apart) == to.behind)
            term[corner] = to.mass + scale[corner] * to.stiffness;
        block[d][l] = sum_over_corners(term) / divisor;
      }
    }
    matrix.add_block(block);
  }
  return matrix;
}

}  // namespace fibrowave
