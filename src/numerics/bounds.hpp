// Tests of many numbers against bounds, without a branch for each. The bits of doubles without a
// sign are ordered as the numbers are, with NaN above all, and compilers vectorise a search for the
// greatest integer where they may not reorder one for the greatest double.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "numerics/elementary.hpp"
#include "numerics/simd.hpp"

namespace fibrowave {

/// The largest |x| on the first `lanes` lanes; NaN if any is.
template <std::size_t lanes>
FIBROWAVE_INLINE double largest_size(const Lanes& x) {
  std::int64_t largest = 0;
  for (std::size_t l = 0; l < lanes; ++l)
    largest = std::max(largest, static_cast<std::int64_t>(to_bits(std::fabs(x[l]))));
  return from_bits(static_cast<std::uint64_t>(largest));
}

/// Gathers tests on each lane. The difference of the bits is negative just when a bound is broken,
/// and an OR keeps that sign.
template <std::size_t lanes>
class Bounds {
 public:
  /// Notes whether |x| <= bound, which is false for NaN.
  FIBROWAVE_INLINE void check(std::size_t lane, double x, double bound) {
    signs_[lane] |= static_cast<std::int64_t>(to_bits(bound) - to_bits(std::fabs(x)));
  }
  FIBROWAVE_INLINE bool hold() const {
    std::int64_t all = 0;
    for (const std::int64_t sign : signs_) all |= sign;
    return all >= 0;
  }

 private:
  std::int64_t signs_[lanes] = {};
};

}  // namespace fibrowave
