#include "numerics/lane_lu.hpp"

namespace fibrowave {
namespace {

/// x *= a
FIBROWAVE_INLINE void multiply(std::size_t lanes, const Lanes* a, Lanes* x) {
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < lanes; ++l) {
    const double re = x[0][l], im = x[1][l];
    x[0][l] = re * a[0][l] - im * a[1][l];
    x[1][l] = re * a[1][l] + im * a[0][l];
  }
}

/// x -= a b
FIBROWAVE_INLINE void subtract_product(std::size_t lanes, const Lanes* a, const Lanes* b,
                                       Lanes* x) {
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < lanes; ++l) {
    x[0][l] -= a[0][l] * b[0][l] - a[1][l] * b[1][l];
    x[1][l] -= a[0][l] * b[1][l] + a[1][l] * b[0][l];
  }
}

}  // namespace

LaneLu::LaneLu(std::size_t n, std::vector<bool> pattern)
    : n_(n), slot_(n * n, absent), above_(n), left_(n) {
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t i = 0; i < k; ++i) {
      if (pattern[i * n + k]) above_[k].push_back(i);
      if (pattern[k * n + i]) left_[k].push_back(i);
    }
    for (const std::size_t i : above_[k])
      for (const std::size_t j : left_[k]) pattern[i * n + j] = true;
  }
  for (std::size_t entry = 0; entry < n * n; ++entry)
    if (pattern[entry]) slot_[entry] = (rows_ += 2) - 2;
}

// Each pivot is replaced by its inverse, and the rest of its row is divided by it.
void LaneLu::factorise(Isa isa, std::size_t width, Lanes* a) const {
  vectorised(isa, [this, width, a] {
    const std::size_t lanes = whole_vectors(width);
    for (std::size_t k = n_; k-- > 0;) {
      Lanes* pivot = a + row(k, k);
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < lanes; ++l) {
        const double scale = 1 / (pivot[0][l] * pivot[0][l] + pivot[1][l] * pivot[1][l]);
        pivot[0][l] *= scale;
        pivot[1][l] *= -scale;
      }
      for (const std::size_t j : left_[k]) {
        multiply(lanes, pivot, a + row(k, j));
        for (const std::size_t i : above_[k])
          subtract_product(lanes, a + row(i, k), a + row(k, j), a + row(i, j));
      }
    }
  });
}

void LaneLu::solve(Isa isa, std::size_t width, const Lanes* a, Lanes* x) const {
  vectorised(isa, [this, width, a, x] {
    const std::size_t lanes = whole_vectors(width);
    for (std::size_t k = n_; k-- > 0;) {
      multiply(lanes, a + row(k, k), x + 2 * k);
      for (const std::size_t i : above_[k])
        subtract_product(lanes, a + row(i, k), x + 2 * k, x + 2 * i);
    }
    for (std::size_t k = 0; k < n_; ++k)
      for (const std::size_t j : left_[k])
        subtract_product(lanes, a + row(k, j), x + 2 * j, x + 2 * k);
  });
}

}  // namespace fibrowave
