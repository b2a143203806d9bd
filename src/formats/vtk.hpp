// Fields for ParaView: a .vti file per time, and the .pvd file that lists them.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace fibrowave {

struct VtkArray {
  std::string name;
  std::vector<double> values;  ///< One per node; x varies fastest, then y, then z.
};

/// Image data on `nodes` points `step_mm` apart, from the origin. The values keep every bit.
std::string vti_text(const std::array<std::size_t, 3>& nodes, const std::array<double, 3>& step_mm,
                     const std::vector<VtkArray>& arrays);

struct VtkFrame {
  double t_ms;
  std::string file;  ///< Relative to the .pvd file.
};

std::string pvd_text(const std::vector<VtkFrame>& frames);

}  // namespace fibrowave
