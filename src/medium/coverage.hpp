// How much of each node's control volume lies in the region of a stimulus.
#pragma once

#include "medium/sampling.hpp"

namespace fibrowave {

class Coverage {
 public:
  Coverage(const Stimulus& stimulus, const Grid& grid);

  double share(const Index& at) const;
  /// The region is the same all along the axis, or its own mirror image.
  bool is_uniform(std::size_t axis) const;
  bool is_mirrored(std::size_t axis) const;

 private:
  double share_of_ball(const Index& at) const;

  Grid grid_;
  double radius_mm_;
  Point centre_;                            // of a ball, in grid steps
  std::array<std::vector<double>, 3> box_;  // the shares along each axis of a box
};

}  // namespace fibrowave
