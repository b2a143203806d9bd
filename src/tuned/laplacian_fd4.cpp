// The Laplacian of fourth order. Along one axis, let f = (D V')', and let L be the Laplacian of
// second order with the harmonic mean of D on each link. By Taylor's series,
//
//   L V = f + L C f + O(h^4),   where C = h^2/(12 D) = 1/(6 |L_ii|) at node i.
//
// Solving that for f is the compact scheme. Three terms of its series have the same leading error,
// and need no solve:
//
//   f = L (1 - C L + (C L)^2) V.
//
// The outer L conserves charge, and every factor is 0 on a link that a hole or a boundary closes.
#include "numerics/elementary.hpp"
#include "tuned/laplacian.hpp"

namespace fibrowave {
namespace {

constexpr std::size_t fd4_reach = 3, fd4_window = 2 * fd4_reach + 1;
using Fd4Row = std::array<double, fd4_window>;

// An element holds the mean of D across its width, and a link needs the value on the grid line:
// D - h^2/6 D''. The two nearest second differences give D'' where they agree; at a jump or a
// hole they do not, and the mean stays.
double share_on_line(const Medium& medium, const Index& at, std::size_t a, std::size_t across) {
  const std::size_t n = medium.grid().elements(across);
  if (n < 2) return 1;
  double D[4];
  for (std::size_t k = 0; k < 4; ++k) {
    Index element = {at[0], at[1], 0};
    const std::size_t i = at[across] + k;  // two above the element, which a boundary mirrors
    element[across] = i < 2 ? 1 - i : i < n + 2 ? i - 2 : 2 * n + 1 - i;
    if (medium.is_cut(element) || medium.share(element, {}) != 1) return 1;
    D[k] = medium.diffusivity(element, {}).along(a);
  }
  const double p = D[0] - 2 * D[1] + D[2], q = D[1] - 2 * D[2] + D[3], mean = (D[1] + D[2]) / 2;
  const double correction = p * q > 0 ? 2 * p * q / (p + q) / 6 : 0;
  return std::fabs(correction) < 0.05 * mean ? 1 - correction / mean : 1;
}

/// The conductance between a node and the next up the axis, as -K_ij under nodal quadrature.
double link_conductance(const Medium& medium, const Grid& grid, const Index& at, std::size_t a) {
  double sum = 0;
  grid.each_element_at(at, [&](const Index& element, const Index& corner) {
    if (corner[a] == 1) return;
    Index other = corner;
    other[a] = 1;
    sum +=
        medium.diffusivity(element, corner).along(a) + medium.diffusivity(element, other).along(a);
  });
  for (const std::size_t n : grid.n) sum /= n > 1 ? 2 : 1;
  for (std::size_t across = 0; across < 2 && sum > 0; ++across) {
    Index inside = at;
    inside[1 - across] = std::min(at[1 - across], medium.grid().elements(1 - across) - 1);
    if (across != a) sum *= share_on_line(medium, inside, a, across);
  }
  return sum / square(grid.step[a]);
}

/// The row of L (1 - C L + (C L)^2) along one axis, with the node in the middle.
Fd4Row fd4_row(const Medium& medium, const Grid& grid, const Index& at, std::size_t a) {
  Fd4Row up{};  // the conductance from each node of the window to the next
  for (std::size_t k = 0; k + 1 < fd4_window; ++k) {
    Index node = at;
    node[a] += k - fd4_reach;  // Below 0 it wraps round, and so lies outside the grid.
    if (node[a] < grid.n[a] - 1) up[k] = link_conductance(medium, grid, node, a);
  }
  const double volume = node_volume(medium, grid, at);
  Fd4Row term{};
  if (volume == 0) return term;
  term[fd4_reach - 1] = up[fd4_reach - 1] / volume;
  term[fd4_reach + 1] = up[fd4_reach] / volume;
  term[fd4_reach] = -(term[fd4_reach - 1] + term[fd4_reach + 1]);
  Fd4Row row = term;
  for (std::size_t power = 1; power < fd4_reach; ++power) {
    Fd4Row next{};  // -term C L
    for (std::size_t k = 1; k + 1 < fd4_window; ++k) {
      if (term[k] == 0) continue;
      next[k] += term[k] / 6;
      next[k - 1] -= term[k] / 6 * up[k - 1] / (up[k - 1] + up[k]);
      next[k + 1] -= term[k] / 6 * up[k] / (up[k - 1] + up[k]);
    }
    term = next;
    for (std::size_t k = 0; k < fd4_window; ++k) row[k] += term[k];
  }
  return row;
}

}  // namespace

SparseMatrix fourth_order_laplacian(const Medium& medium, const Grid& grid) {
  std::vector<std::size_t> offsets;  // Those that no grid line is long enough for have entries 0.
  for (std::size_t a = 0; a < 3; ++a)
    for (std::size_t k = 1; k <= fd4_reach && grid.n[a] > 1; ++k)
      offsets.push_back(k < grid.n[a] ? k * grid.stride(a) : 0);
  return matrix_by_rows(medium, grid, offsets, fd4_reach, [&](const Index& at, double* entry) {
    for (std::size_t a = 0; a < 3; ++a) {
      if (grid.n[a] == 1) continue;
      const Fd4Row row = fd4_row(medium, grid, at, a);
      for (std::size_t k = 1; k <= fd4_reach; ++k) {
        *entry++ = row[fd4_reach + k];
        *entry++ = row[fd4_reach - k];
      }
    }
  });
}

}  // namespace fibrowave
