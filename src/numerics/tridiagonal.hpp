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

  /// Solves for the right side right(here, before, after), which gets the values of `from` at a
  /// node and at its neighbours on the line, or at the node itself beyond an end. Then it calls
  /// take(node, x), which may change `from` at that node.
  template <class Right, class Take>
  void solve(const double* from, const Right& right, const Take& take) {
    team_.share(nodes_ / n_, machine_.grain(4096 / n_ + 8),
                [&](std::size_t line, std::size_t end, std::size_t part) {
                  vectorised(machine_.isa, [this, line, end, part, from, right, take] {
                    if (stride_ == 1) return solve_end_to_end(line, end, part, from, right, take);
                    solve_side_by_side(line, end, from, right, take);
                  });
                });
  }
  /// Solves in place.
  void solve(double* x);

 private:
  /// A stage of cyclic reduction, on a line that has its mirror images.
  struct Stage {
    const double *r, *before, *after;
    double a;
    FIBROWAVE_INLINE double at(std::size_t k) const { return r[k] - a * (before[k] + after[k]); }
  };

  /// Lines of consecutive nodes.
  template <class Right, class Take>
  FIBROWAVE_INLINE void solve_end_to_end(std::size_t line, std::size_t end, std::size_t part,
                                         const double* from, const Right& right, const Take& take) {
    const std::size_t n = n_;
    for (std::size_t first = line * n; first < end * n; first += n) {
      const double* v = from + first;
      double* r = lines_[part][0].data();
      r[0] = 2 * right(v[0], v[0], v[1]);
      FIBROWAVE_INDEPENDENT
      for (std::size_t k = 1; k < n - 1; ++k) r[k] = right(v[k], v[k - 1], v[k + 1]);
      r[n - 1] = 2 * right(v[n - 1], v[n - 2], v[n - 1]);
      const Stage last = last_stage(r, lines_[part][1].data());
      const double scale = scale_;
      FIBROWAVE_INDEPENDENT
      for (std::size_t k = 0; k < n; ++k) take(first + k, scale * last.at(k));
    }
  }

  /// Lines that start at consecutive nodes.
  template <class Right, class Take>
  FIBROWAVE_INLINE void solve_side_by_side(std::size_t line, std::size_t end, const double* from,
                                           const Right& right, const Take& take) {
    double* strip = strips_.data() + line * n_;
    while (line < end) {
      const std::size_t first = line / stride_ * stride_ * n_ + line % stride_;
      const std::size_t lines = std::min({end - line, stride_ - line % stride_, block_lanes});
      if (lines == block_lanes)  // A constant count lets the compiler use registers.
        sweep(first, block_lanes, strip, from, right, take);
      else
        sweep(first, lines, strip, from, right, take);
      line += lines;
    }
  }

  /// Thomas's algorithm, with a line in each lane.
  template <class Right, class Take>
  FIBROWAVE_INLINE void sweep(std::size_t first, std::size_t lines, double* strip,
                              const double* from, const Right& right, const Take& take) const {
    const std::size_t n = n_, stride = stride_;
    Lanes before{}, here{}, x{};
    for (std::size_t l = 0; l < lines; ++l) before[l] = here[l] = from[first + l];
    for (std::size_t k = 0; k < n; ++k) {
      const double *after = from + first + std::min(k + 1, n - 1) * stride, m = multiplier_[k];
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < lines; ++l) {
        strip[k * lines + l] = x[l] = right(here[l], before[l], after[l]) - m * x[l];
        before[l] = here[l];
        here[l] = after[l];
      }
    }
    for (std::size_t k = n; k-- > 0;) {
      const double d = inverse_pivot_[k], m = multiplier_[k + 1];
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < lines; ++l) {
        x[l] = d * strip[k * lines + l] - m * x[l];
        take(first + k * stride + l, x[l]);
      }
    }
  }

  /// Runs all other stages on the line r, which they pass between r and `spare`.
  Stage last_stage(double* r, double* spare) const;

  std::size_t n_, stride_, nodes_;
  Team& team_;
  Machine machine_;
  std::vector<double> multiplier_, inverse_pivot_;  // L and 1/D of L D L^T
  std::vector<double> stages_;                      // the a of each
  double scale_ = 0;
  std::vector<std::array<NodeVector, 2>> lines_;  // for each part of the team
  NodeVector strips_;                             // A part works at the start of its share.
};

}  // namespace fibrowave
