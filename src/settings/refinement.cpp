#include "settings/refinement.hpp"

#include <algorithm>
#include <cmath>

namespace fibrowave {
namespace {

constexpr const char* axis_size_keys[] = {"tissue.length_mm", "tissue.width_mm", "tissue.depth_mm"};
constexpr const char* axis_step_keys[] = {"tissue.dx_mm", "tissue.dy_mm", "tissue.dz_mm"};

}  // namespace

Settings refined(const Settings& settings, const Problem& coarse, double divisor) {
  Settings finer = settings;
  const Point steps = {coarse.dx_mm, coarse.dy_mm, coarse.dz_mm};
  for (std::size_t axis = 0; axis < 3; ++axis)
    if (steps[axis] > 0) finer.set(axis_step_keys[axis], steps[axis] / divisor);
  for (const char* key : {"time.dt_ms", "solver.quiet_step_ms"})
    finer.set(key, settings.number(key) / divisor);
  return finer;
}

bool is_grid_step(const std::string& key) {
  return std::count(std::begin(axis_step_keys), std::end(axis_step_keys), key) != 0;
}

double grid_step_for(const std::string& key, const Settings& settings) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (key != axis_size_keys[axis]) continue;
    const double step = settings.number(axis_step_keys[axis]);
    return std::isnan(step) ? settings.number(axis_step_keys[0]) : step;
  }
  return 0;
}

}  // namespace fibrowave
