// A map over the tissue, from a CSV grid or a PGM image.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fibrowave {

struct GridFile {
  std::size_t columns = 0, rows = 0;
  /// Finite; values[row * columns + column], with row 0 at y = 0. That is the first row of a CSV
  /// grid and the bottom row of an image.
  std::vector<double> values;
  bool is_image = false;  ///< If so, the values run from 0 (black) to 1 (white).
};

/// Tells the format from the bytes. A fault is an InputError with `name`, the place and the cause.
GridFile parse_grid(std::string_view bytes, const std::string& name);
GridFile read_grid(const std::string& path);

}  // namespace fibrowave
