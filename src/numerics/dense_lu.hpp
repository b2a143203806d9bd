// A small dense system of linear equations, by Gaussian elimination with row pivoting.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

namespace fibrowave {

class DenseLu {
 public:
  explicit DenseLu(std::size_t n) : rows_(n, std::vector<double>(n)), pivots_(n) {}

  /// An entry of the matrix A, to be set before `factorise`.
  double& operator()(std::size_t i, std::size_t j) { return rows_[i][j]; }

  /// Overwrites A with L and U.
  void factorise() {
    const std::size_t n = rows_.size();
    for (std::size_t k = 0; k < n; ++k) {
      std::size_t& pivot = pivots_[k] = k;
      for (std::size_t i = k; i < n; ++i)
        if (std::fabs(rows_[i][k]) > std::fabs(rows_[pivot][k])) pivot = i;
      rows_[k].swap(rows_[pivot]);
      for (std::size_t i = k + 1; i < n; ++i) {
        if (rows_[i][k] == 0) continue;
        const double factor = rows_[i][k] /= rows_[k][k];
        for (std::size_t j = k + 1; j < n; ++j) rows_[i][j] -= factor * rows_[k][j];
      }
    }
  }

  /// Overwrites b with the x that solves A x = b.
  void solve(std::vector<double>& b) const {
    const std::size_t n = rows_.size();
    for (std::size_t k = 0; k < n; ++k) std::swap(b[k], b[pivots_[k]]);
    for (std::size_t j = 0; j < n; ++j)
      for (std::size_t i = j + 1; i < n; ++i) b[i] -= rows_[i][j] * b[j];
    for (std::size_t j = n; j-- > 0;) {
      b[j] /= rows_[j][j];
      for (std::size_t i = 0; i < j; ++i) b[i] -= rows_[i][j] * b[j];
    }
  }

 private:
  std::vector<std::vector<double>> rows_;
  std::vector<std::size_t> pivots_;
};

}  // namespace fibrowave
