// The paper's distributions of fibroblasts, and two more. Widths are full widths. Each function
// throws InputError for arguments that make no pattern.
#pragma once

#include <cstdint>

#include "fibrowave/problem.hpp"

namespace fibrowave {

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
