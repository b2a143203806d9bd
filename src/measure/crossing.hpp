// Threshold crossings between two solver steps.
#pragma once

#include <cstddef>
#include <cstdint>

#include "numerics/elementary.hpp"

namespace fibrowave {

/// A potential at both ends of the step that ends at time t.
struct StepSpan {
  double t, dt, before, now;

  /// When the straight line between the two ends meets `level`.
  double time_at(double level) const { return t - dt * (now - level) / (now - before); }
};

/// Whether any of `count` nodes may have risen through `level`: a quick test before a close look.
FIBROWAVE_INLINE bool any_rises_through(const double* before, const double* now, std::size_t count,
                                        double level) {
  std::uint64_t all_below = ~std::uint64_t{0}, any_rises = 0;  // in their sign bits
  if (now[0] < level) {  // Resting tissue is passed without reading `before`.
    for (std::size_t i = 0; i < count; ++i) all_below &= to_bits(now[i] - level);
    if (all_below >> 63 != 0) return false;
  }
  for (std::size_t i = 0; i < count; ++i)
    any_rises |= to_bits(before[i] - level) & ~to_bits(now[i] - level);
  return any_rises >> 63 != 0;
}

}  // namespace fibrowave
