#include "numerics/sparse_matrix.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace fibrowave {
namespace {

// Opposite neighbours are added first, so a mirrored field gives exactly mirrored sums.
template <std::size_t... p>
FIBROWAVE_INLINE double row_product(Lane<const Lanes> a, const double* v, const std::size_t* offset,
                                    std::index_sequence<p...> /*pairs*/) {
  return (... + (a[2 * p] * (*(v + offset[p]) - *v) + a[2 * p + 1] * (*(v - offset[p]) - *v)));
}

}  // namespace

bool SparseMatrix::ByBytes::operator()(const std::vector<Lanes>& a,
                                       const std::vector<Lanes>& b) const {
  return std::memcmp(static_cast<const void*>(a.data()), b.data(), a.size() * sizeof(Lanes)) < 0;
}

void SparseMatrix::add_block(const std::vector<Lanes>& entries) {
  blocks_.push_back(distinct_.insert(entries).first->data());
}

template <std::size_t pairs>
void SparseMatrix::apply_pairs(Isa isa, std::size_t first, std::size_t last, const double* v,
                               double scale, const double* base, double* out) const {
  vectorised(isa, [this, first, last, v, scale, base, out] {
    std::size_t offset[pairs];
    std::copy_n(offsets_.begin(), pairs, offset);
    for (std::size_t b = first; b < last; ++b) {
      const Lanes* a = blocks_[b];
      const std::size_t i = b * block_lanes;
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < block_lanes; ++l)
        out[i + l] = base[i + l] + scale * row_product({a, l}, v + i + l, offset,
                                                       std::make_index_sequence<pairs>{});
    }
  });
}

void SparseMatrix::apply(Isa isa, std::size_t first, std::size_t last, const double* v,
                         double scale, const double* base, double* out) const {
  switch (offsets_.size()) {  // clang-format off
    case 1: return apply_pairs<1>(isa, first, last, v, scale, base, out);
    case 2: return apply_pairs<2>(isa, first, last, v, scale, base, out);
    case 3: return apply_pairs<3>(isa, first, last, v, scale, base, out);
    case 4: return apply_pairs<4>(isa, first, last, v, scale, base, out);
    case 5: return apply_pairs<5>(isa, first, last, v, scale, base, out);
    case 6: return apply_pairs<6>(isa, first, last, v, scale, base, out);
    case 9: return apply_pairs<9>(isa, first, last, v, scale, base, out);
    default: return apply_pairs<13>(isa, first, last, v, scale, base, out);
  }  // clang-format on
}

}  // namespace fibrowave
