#include "medium/coverage.hpp"

#include "numerics/elementary.hpp"

namespace fibrowave {

Coverage::Coverage(const Stimulus& stimulus, const Grid& grid)
    : grid_(grid), radius_mm_(stimulus.radius_mm), centre_() {
  for (std::size_t a = 0; a < 3; ++a) {
    centre_[a] = in_steps(stimulus.low_mm[a], grid.step[a]);
    const GridSpan box{centre_[a], in_steps(stimulus.high_mm[a], grid.step[a])};
    for (std::size_t i = 0; i < grid.n[a]; ++i) {
      const GridSpan volume = support_of(Support::control_volume, i, grid.n[a]);
      box_[a].push_back(grid.n[a] == 1
                            ? box.low <= 0 && box.high >= 0
                            : std::max(0.0, volume.within(box).length()) / volume.length());
    }
  }
}

double Coverage::share(const Index& at) const {
  return radius_mm_ > 0 ? share_of_ball(at) : box_[0][at[0]] * box_[1][at[1]] * box_[2][at[2]];
}

// Counts the points of a fine lattice in the control volume that lie in the ball.
double Coverage::share_of_ball(const Index& at) const {
  constexpr std::size_t points = 16;
  double squares[3][points], nearest = 0, farthest = 0;  // of distances from the centre, in mm^2
  for (std::size_t a = 0; a < 3; ++a) {
    const GridSpan volume =
        grid_.n[a] == 1 ? GridSpan{0, 0} : support_of(Support::control_volume, at[a], grid_.n[a]);
    for (std::size_t k = 0; k < points; ++k)
      squares[a][k] =
          square((volume.low + (k + 0.5) / points * volume.length() - centre_[a]) * grid_.step[a]);
    nearest += *std::min_element(squares[a], squares[a] + points);
    farthest += *std::max_element(squares[a], squares[a] + points);
  }
  const double limit = square(radius_mm_);
  if (nearest > limit || farthest <= limit) return farthest <= limit;
  std::size_t inside = 0;
  for (const double z : squares[2])
    for (const double y : squares[1])
      for (const double x : squares[0]) inside += x + y + z <= limit;
  return static_cast<double>(inside) / (points * points * points);
}

bool Coverage::is_uniform(std::size_t axis) const {
  const std::vector<double>& line = box_[axis];
  return radius_mm_ > 0 ? line.size() == 1 : std::equal(line.begin() + 1, line.end(), line.begin());
}

bool Coverage::is_mirrored(std::size_t axis) const {
  const std::vector<double>& line = box_[axis];
  return radius_mm_ > 0 ? 2 * centre_[axis] + 1 == static_cast<double>(line.size())
                        : std::equal(line.begin(), line.end(), line.rbegin());
}

}  // namespace fibrowave
