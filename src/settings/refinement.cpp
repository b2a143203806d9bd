#include "settings/refinement.hpp"

#include <algorithm>
#include <cmath>

namespace fibrowave {
namespace {

constexpr const char* axis_size_keys[] = {"tissue.length_mm", "tissue.width_mm", "tissue.depth_mm"};
constexpr const char* axis_step_keys[] = {"tissue.dx_mm", "tissue.dx_mm", "tissue.dx_mm"};

}  // namespace

Settings refined(const Settings& settings, double divisor) {
  Settings finer = settings;
  const auto divide = [&](const char* key) {
    if (const double step = settings.number(key); !std::isnan(step)) finer.set(key, step / divisor);
  };
  for (const char* key : axis_step_keys) divide(key);
  divide("time.dt_ms");
  divide("solver.quiet_step_ms");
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
