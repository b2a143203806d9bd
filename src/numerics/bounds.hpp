// Tests of many numbers against bounds, without a branch for each. The bits of doubles without a
// sign are ordered as the numbers are, with NaN above all, and compilers vectorise a search for the
// greatest integer where they may not reorder one for the greatest double.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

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

/// Gathers tests on each lane. The difference of two numbers' bits is near the logarithm of their
/// ratio, and has its sign.
template <std::size_t lanes>
class Bounds {
 public:
  /// Notes whether |x| <= bound, which is false for NaN.
  FIBROWAVE_INLINE void check(std::size_t lane, double x, double bound) {
    const auto room = static_cast<std::int64_t>(to_bits(bound) - to_bits(std::fabs(x)));
    least_[lane] = std::min(least_[lane], room);
  }
  /// Whether all bounds hold, for numbers about `factor` times as large. That is exact at 1.
  FIBROWAVE_INLINE bool hold(double factor = 1) const {
    std::int64_t least = most_room;
    for (const std::int64_t room : least_) least = std::min(least, room);
    return least >= static_cast<std::int64_t>(to_bits(factor) - to_bits(1));
  }

  FIBROWAVE_INLINE Bounds() { std::fill_n(least_, lanes, most_room); }

 private:
  static constexpr std::int64_t most_room = std::numeric_limits<std::int64_t>::max();
  std::int64_t least_[lanes];
};

}  // namespace fibrowave
