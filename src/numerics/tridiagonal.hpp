// A symmetric tridiagonal system, solved on every line along one axis of a grid.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "numerics/machine.hpp"
#include "numerics/node_vector.hpp"

namespace fibrowave {

class AxisSolver {
 public:
  /// The n unknowns of a line lie `stride` apart, in a vector of `nodes` values.
  AxisSolver(std::size_t n, std::size_t stride, std::size_t nodes, Team& team,
             const Machine& machine);

  /// The matrix has `beside` off the diagonal and `diagonal` on it, halved in the two end rows. The
  /// solution may be wrong by about `tolerance` of its size, but not in its sum over a line.
  void factorise(double diagonal, double beside, double tolerance);

  /// Solves for the right side right(node, before, after), which gets the node's neighbours on its
  /// line, or the node itself at an end. Then it calls take(node, x), which may change what `right`
  /// reads. `work` has a value for each node, and `right` may read it at `node` alone.
  template <class Right, class Take>
  void solve(double* work, const Right& right, const Take& take) {
    team_.share(nodes_ / n_, machine_.grain(4096 / n_ + 8),
                [&](std::size_t line, std::size_t end, std::size_t part) {
                  vectorised(machine_.isa, [this, line, end, part, work, right, take] {
                    if (stride_ == 1) return solve_end_to_end(line, end, part, right, take);
                    solve_side_by_side(line, end, work, right, take);
                  });
                });
  }
  /// Solves in place.
  void solve(double* x);

 private:
  /// Lines of consecutive nodes.
  template <class Right, class Take>
  FIBROWAVE_INLINE void solve_end_to_end(std::size_t line, std::size_t end, std::size_t part,
                                         const Right& right, const Take& take) {
    const std::size_t n = n_;
    for (std::size_t first = line * n; first < end * n; first += n) {
      double* r = lines_[part][0].data();
      r[0] = 2 * right(first, first, first + 1);
      FIBROWAVE_INDEPENDENT
      for (std::size_t k = 1; k < n - 1; ++k) r[k] = right(first + k, first + k - 1, first + k + 1);
      r[n - 1] = 2 * right(first + n - 1, first + n - 2, first + n - 1);
      const double *x = reduce(r, lines_[part][1].data()), scale = scale_;
      FIBROWAVE_INDEPENDENT
      for (std::size_t k = 0; k < n; ++k) take(first + k, scale * x[k]);
    }
  }

  /// Thomas's algorithm, on lines that start at consecutive nodes.
  template <class Right, class Take>
  FIBROWAVE_INLINE void solve_side_by_side(std::size_t line, std::size_t end, double* work,
                                           const Right& right, const Take& take) const {
    const std::size_t n = n_, stride = stride_;
    while (line < end) {
      const std::size_t first = line / stride * stride * n + line % stride;
      const std::size_t lines = std::min(end - line, stride - line % stride);
      for (std::size_t k = 0; k < n; ++k) {
        const std::size_t row = first + k * stride, back = k > 0 ? stride : 0,
                          on = k + 1 < n ? stride : 0;
        const double l = multiplier_[k];
        FIBROWAVE_INDEPENDENT
        for (std::size_t i = row; i < row + lines; ++i)
          work[i] = right(i, i - back, i + on) - l * work[i - back];
      }
      for (std::size_t k = n; k-- > 0;) {
        const std::size_t row = first + k * stride, on = k + 1 < n ? stride : 0;
        const double d = inverse_pivot_[k], l = multiplier_[k + 1];
        FIBROWAVE_INDEPENDENT
        for (std::size_t i = row; i < row + lines; ++i) {
          work[i] = d * work[i] - l * work[i + on];
          take(i, work[i]);
        }
      }
      line += lines;
    }
  }

  /// Runs the stages on the line r, and returns whichever of r and `spare` then holds it.
  const double* reduce(double* r, double* spare) const;

  std::size_t n_, stride_, nodes_;
  Team& team_;
  Machine machine_;
  std::vector<double> multiplier_, inverse_pivot_;  // L and 1/D of L D L^T
  std::vector<double> stages_;                      // the a of each
  double scale_ = 0;
  std::vector<std::array<NodeVector, 2>> lines_;  // for each part of the team
};

}  // namespace fibrowave
