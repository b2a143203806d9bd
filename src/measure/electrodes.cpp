#include "measure/electrodes.hpp"

#include "fibrowave/error.hpp"

namespace fibrowave {
namespace {

/// 1/r at a node. Close to the electrode it is capped at about its mean over the node's own cell.
double inverse_distance(const Grid& grid, const Index& at, const Point& electrode) {
  double squares = 0, nearest = 0;
  for (std::size_t a = 0; a < 3; ++a) {
    squares += square(at[a] * grid.step[a] - electrode[a]);
    if (grid.n[a] > 1) nearest = std::max(nearest, 0.28 * grid.step[a]);
  }
  return 1 / std::max(std::sqrt(squares), nearest);
}

// Each element is integrated at its corners, with differences along the edges that meet there.
std::vector<double> lead_field(const Solver& solver, const Point& electrode) {
  const Grid& grid = solver.grid();
  const Folding& folding = solver.folding();
  std::vector<double> weights(folding.solved.size());
  constexpr double pi = 3.141592653589793;
  double scale =
      -solver.problem().chi_per_mm * solver.problem().cm_uF_per_mm2 / (4 * pi * bath_S_per_m);
  for (std::size_t a = 0; a < 3; ++a) scale *= grid.n[a] > 1 ? grid.step[a] / 2 : 1;

  for (std::size_t node = 0; node < grid.size() && grid.size() > 1; ++node) {
    const Index at = grid.index(node);
    const double here = inverse_distance(grid, at, electrode);
    grid.each_element_at(at, [&](const Index& element, const Index& corner) {
      std::array<Index, 3> other = {at, at, at};
      Point per_mm{}, gradient{};
      for (std::size_t a = 0; a < 3; ++a) {
        if (grid.n[a] == 1) continue;
        other[a][a] = element[a] + 1 - corner[a];
        per_mm[a] = (corner[a] == 0 ? 1 : -1) / grid.step[a];
        gradient[a] = (inverse_distance(grid, other[a], electrode) - here) * per_mm[a];
      }
      const Tensor D = solver.medium().diffusivity(element, corner);
      const Point flux = {D.xx * gradient[0] + D.xy * gradient[1],
                          D.xy * gradient[0] + D.yy * gradient[1], D.zz * gradient[2]};
      for (std::size_t a = 0; a < 3; ++a) {
        weights[folding.node(other[a])] += scale * flux[a] * per_mm[a];
        weights[folding.node(at)] -= scale * flux[a] * per_mm[a];
      }
    });
  }
  return weights;
}

}  // namespace

Electrodes::Electrodes(const Solver& solver, const std::vector<Point>& points_mm) {
  for (const Point& point : points_mm) {
    if (!std::isfinite(point[0] + point[1] + point[2]))
      throw InputError("an electrode needs finite coordinates");
    weights_.push_back(lead_field(solver, point));
  }
}

// The weights add up to zero, so uniform tissue gives exactly 0 if V is counted from any node.
double Electrodes::potential_mV(std::size_t electrode, const double* V) const {
  const std::vector<double>& weights = weights_[electrode];
  double sum = 0;
  for (std::size_t node = 0; node < weights.size(); ++node) sum += weights[node] * (V[node] - V[0]);
  return sum;
}

}  // namespace fibrowave
