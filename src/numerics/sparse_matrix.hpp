// An assembled sparse matrix with zero row sums, for the nodes of a regular grid.
#pragma once

#include <set>
#include <vector>

#include "numerics/simd.hpp"

namespace fibrowave {

/// Stored by diagonals, in pairs at +offset and -offset; the main diagonal is implied. Rows come
/// in blocks, and equal blocks are stored once, so a uniform medium fits the nearest cache.
class SparseMatrix {
 public:
  /// 1 to 6, 9 or 13 offsets: the stencils of a line, a sheet and a slab.
  explicit SparseMatrix(std::vector<std::size_t> offsets) : offsets_(std::move(offsets)) {}
  SparseMatrix(SparseMatrix&&) = default;

  /// Appends a block of rows. entries[2 p] couples each to the node at +offset[p], and
  /// entries[2 p + 1] to the node at -offset[p].
  void add_block(const std::vector<Lanes>& entries);

  /// out[i] = base[i] + scale * sum_j a_ij (v[j] - v[i]) on the blocks first to last - 1. `v` needs
  /// a halo of the largest offset, and must not be `out`. Differences make a constant an exact
  /// null vector.
  void apply(Isa isa, std::size_t first, std::size_t last, const double* v, double scale,
             const double* base, double* out) const;

 private:
  template <std::size_t pairs>
  void apply_pairs(Isa isa, std::size_t first, std::size_t last, const double* v, double scale,
                   const double* base, double* out) const;

  struct ByBytes {
    bool operator()(const std::vector<Lanes>& a, const std::vector<Lanes>& b) const;
  };

  std::vector<std::size_t> offsets_;
  std::set<std::vector<Lanes>, ByBytes> distinct_;
  std::vector<const Lanes*> blocks_;
};

}  // namespace fibrowave
