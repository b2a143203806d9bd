// The paper's distributions of fibroblasts, and two more. Widths are full widths.
#pragma once

#include <cstdint>

#include "fibrowave/problem.hpp"

namespace fibrowave {

/// The number of rectangles, and the value on one of them.
inline std::size_t pattern_size(const Pattern& pattern) {
  return (pattern.x_edges_mm.size() + 1) * (pattern.y_edges_mm.size() + 1);
}
inline double pattern_value(const Pattern& pattern, std::size_t index) {
  return pattern.values[index];
}
inline double pattern_value(const Pattern& pattern, std::size_t column, std::size_t row) {
  return pattern_value(pattern, column + (pattern.x_edges_mm.size() + 1) * row);
}
double largest_value(const Pattern& pattern);

/// `count` in a band across the middle of the tissue, none elsewhere.
Pattern barrier_pattern(const Point& size_mm, double count, double width_mm);

/// `count` everywhere beyond the lead-in, except in a channel along the midline.
Pattern strait_pattern(const Point& size_mm, double count, double width_mm, double lead_in_mm);

/// Equal pixels stretched over the tissue; `values` has x running fastest.
Pattern stretched_pattern(const Point& size_mm, std::size_t columns, std::vector<double> values);

/// `count` on random patches of about `patch_mm` that cover the given share of the tissue. The
/// pattern does not depend on the grid or the platform.
Pattern patchy_pattern(const Point& size_mm, double count, double patch_mm, double coverage,
                       std::uint64_t seed);

}  // namespace fibrowave
