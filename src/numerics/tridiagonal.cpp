// Thomas's algorithm. A line alone is a chain of dependent operations, so several advance together.
#include "numerics/tridiagonal.hpp"

namespace fibrowave {

void AxisSolver::factorise(double diagonal, double beside) {
  const std::size_t n = multiplier_.size();
  for (std::size_t k = 0; k < n; ++k) {
    multiplier_[k] = k == 0 ? 0 : beside * inverse_pivot_[k - 1];
    const double entry = k == 0 || k + 1 == n ? diagonal / 2 : diagonal;
    inverse_pivot_[k] = 1 / (entry - multiplier_[k] * beside);
  }
}

// Lines along y or z, which start at consecutive nodes.
FIBROWAVE_INLINE void AxisSolver::sweep_side_by_side(double* x, std::size_t lines) const {
  const std::size_t n = multiplier_.size();
  double* row = x;
  for (std::size_t k = 1; k < n; ++k) {
    const double l = multiplier_[k], *before = row;
    row += stride_;
    FIBROWAVE_INDEPENDENT
    for (std::size_t c = 0; c < lines; ++c) row[c] -= l * before[c];
  }
  for (std::size_t c = 0; c < lines; ++c) row[c] *= inverse_pivot_[n - 1];
  for (std::size_t k = n - 1; k-- > 0;) {
    const double d = inverse_pivot_[k], l = multiplier_[k + 1], *after = row;
    row -= stride_;
    FIBROWAVE_INDEPENDENT
    for (std::size_t c = 0; c < lines; ++c) row[c] = d * row[c] - l * after[c];
  }
}

// Lines of consecutive nodes, one after the other. Each one's last value stays in a register.
template <std::size_t lines>
void AxisSolver::sweep_end_to_end(double* x) const {
  const std::size_t n = multiplier_.size();
  double last[lines] = {};
  for (std::size_t k = 0; k < n; ++k) {
    const double l = multiplier_[k];
    FIBROWAVE_UNROLLED
    for (std::size_t c = 0; c < lines; ++c) x[c * n + k] = last[c] = x[c * n + k] - l * last[c];
  }
  for (std::size_t k = n; k-- > 0;) {
    const double d = inverse_pivot_[k], l = k + 1 < n ? multiplier_[k + 1] : 0;
    FIBROWAVE_UNROLLED
    for (std::size_t c = 0; c < lines; ++c) x[c * n + k] = last[c] = d * x[c * n + k] - l * last[c];
  }
}

void AxisSolver::solve(Team& team, const Machine& machine, double* x) const {
  const std::size_t n = multiplier_.size();
  team.share(nodes_ / n, machine.grain(4096 / n + 8), [&](std::size_t line, std::size_t end, auto) {
    if (stride_ == 1) {
      for (; line + 8 <= end; line += 8) sweep_end_to_end<8>(x + line * n);
      for (; line + 3 <= end; line += 3) sweep_end_to_end<3>(x + line * n);
      for (; line < end; ++line) sweep_end_to_end<1>(x + line * n);
    }
    while (line < end) {
      double* first = x + line / stride_ * stride_ * n + line % stride_;
      const std::size_t lines = std::min(end - line, stride_ - line % stride_);
      vectorised(machine.isa, [&, first, lines] { sweep_side_by_side(first, lines); });
      line += lines;
    }
  });
}

}  // namespace fibrowave
