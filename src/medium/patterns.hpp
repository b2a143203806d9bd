// Reading a pattern, whether it lists its values or looks them up.
#pragma once

#include "fibrowave/patterns.hpp"

namespace fibrowave {

/// The number of rectangles, and the value on one of them.
inline std::size_t pattern_size(const Pattern& pattern) {
  return (pattern.x_edges_mm.size() + 1) * (pattern.y_edges_mm.size() + 1);
}
inline double pattern_value(const Pattern& pattern, std::size_t index) {
  return pattern.lookup ? pattern.lookup(index) : pattern.values[index];
}
inline double pattern_value(const Pattern& pattern, std::size_t column, std::size_t row) {
  return pattern_value(pattern, column + (pattern.x_edges_mm.size() + 1) * row);
}
double largest_value(const Pattern& pattern);

/// The edges of equal pixels stretched over the tissue, with no values yet.
Pattern pixel_pattern(const Point& size_mm, std::size_t columns, std::size_t rows);

}  // namespace fibrowave
