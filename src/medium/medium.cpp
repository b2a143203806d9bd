#include "medium/medium.hpp"

#include "fibrowave/error.hpp"
#include "medium/check.hpp"
#include "numerics/cosine.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

/// Narrows the symmetry of the lines along `axis` to that of value(i, j) on a lattice of that size.
template <class Value>
void require_symmetry(Symmetry& symmetry, std::size_t axis, const Raster::Cell& size,
                      const Value& value) {
  for (std::size_t j = 0; j < size[1] && symmetry.mirrored; ++j) {
    for (std::size_t i = 0; i < size[0] && symmetry.mirrored; ++i) {
      const auto here = value(i, j);
      symmetry.mirrored =
          here == (axis == 0 ? value(size[0] - 1 - i, j) : value(i, size[1] - 1 - j));
      symmetry.uniform =
          symmetry.uniform && symmetry.mirrored && here == (axis == 0 ? value(0, j) : value(i, 0));
    }
  }
}

std::vector<double> counts_of(const Problem& problem, const Grid& grid) {
  const Pattern& count = problem.fibroblast_count;
  if (pattern_size(count) == 1) return {pattern_value(count, 0, 0)};
  if (problem.edges != Edges::exact) return sample_pattern(count, grid, Support::node);
  return means_over_tissue(count, problem.conductivity_scale, grid);
}

}  // namespace

Medium::Medium(const Problem& problem)
    : grid_(grid_of(problem)),
      healthy_{problem.diffusivity(0), problem.diffusivity(1), problem.diffusivity(2)},
      counts_(counts_of(problem, grid_)),
      conduction_(conduction_of(problem.conductivity_scale, grid_)),
      mapped_(pattern_size(problem.conductivity_scale) > 1) {
  if (problem.remodelled_myocyte) {
    for (const double share :
         means_over_tissue(problem.remodelled, problem.conductivity_scale, grid_))
      remodelled_.push_back(share >= 0.5);
    if (std::count(remodelled_.begin(), remodelled_.end(), true) == 0) remodelled_.clear();
  }

  const Pattern& angle = problem.fibre_angle_deg;
  const Grid plane = pattern_size(angle) > 1 ? grid_ : Grid{{1, 1, 1}, grid_.step};
  const std::vector<double> cosines = sample_pattern(angle, plane, Support::element,
                                                     [](double a) { return cos_pi(a / 90); }),
                            sines = sample_pattern(angle, plane, Support::element,
                                                   [](double a) { return sin_pi(a / 90); });
  for (std::size_t e = 0; e < sines.size(); ++e) {
    fibres_.push_back({cosines[e], sines[e]});
    oblique_ |= sines[e] != 0 && healthy_[0] != healthy_[1] && grid_.n[0] > 1 && grid_.n[1] > 1;
  }
  find_symmetry();

  for (const Stimulus& stimulus : problem.stimuli) {
    coverage_.emplace_back(stimulus, grid_);
    bool lands = false;
    for (std::size_t node = 0; node < grid_.size() && !lands; ++node)
      lands = coverage(coverage_.size() - 1, grid_.index(node)) > 0;
    if (!lands)
      throw InputError(
          "stimulus " + std::to_string(coverage_.size()) +
          " is empty: its region has no extent, or lies outside the tissue or in a hole");
  }
}

// With fibres along the unit vector f, D = D_along f f^T + D_across (1 - f f^T). The map then
// scales the entry ab by sqrt(link_a link_b).
Tensor Medium::diffusivity(const Index& element, const Index& corner) const {
  const auto [cos2, sin2] = entry(fibres_, element);
  const auto& [along, across, up] = healthy_;
  const double ff_xx = (1 + cos2) / 2, ff_yy = (1 - cos2) / 2;
  Tensor D{along * ff_xx + across * ff_yy, oblique_ ? (along - across) * sin2 / 2 : 0,
           along * ff_yy + across * ff_xx, up};
  const Conduction& map = conduction(element);
  const double x = map.link[0][corner[1]], y = map.link[1][corner[0]];
  // Beside a wall no current crosses it, which leaves less of the diffusivity along it.
  if (D.xy != 0 && x == 0) D.yy = std::max(0.0, D.yy - D.xy * D.xy / D.xx);
  if (D.xy != 0 && x > 0 && y == 0) D.xx = std::max(0.0, D.xx - D.xy * D.xy / D.yy);
  return {x * D.xx, std::sqrt(x * y) * D.xy, y * D.yy, share(element, corner) * map.scale * D.zz};
}

double Medium::volume(const Index& at) const {
  double sum = 0;
  grid_.each_element_at(
      at, [&](const Index& element, const Index& corner) { sum += share(element, corner); });
  for (const std::size_t n : grid_.n) sum /= n > 1 ? 2 : 1;
  return sum;
}

bool Medium::conducts(const Index& at, std::size_t axis) const {
  bool linked = false;
  grid_.each_element_at(at, [&](const Index& element, const Index& corner) {
    linked = linked || (corner[axis] == 0 && diffusivity(element, corner).along(axis) > 0);
  });
  return linked && grid_.n[axis] > 1;
}

double Medium::coverage(std::size_t stimulus, const Index& at) const {
  const double share = coverage_[stimulus].share(at);
  return share > 0 && is_tissue(at) ? share : 0;
}

void Medium::find_symmetry() {
  const bool cells_vary = counts_.size() > 1 || has_remodelling();
  const Raster::Cell nodes = {cells_vary ? grid_.n[0] : 1, cells_vary ? grid_.n[1] : 1};
  for (std::size_t a = 0; a < 2; ++a) {
    require_symmetry(symmetry_[a], a, nodes, [&](std::size_t i, std::size_t j) {
      return std::pair(count({i, j, 0}), remodelled({i, j, 0}));
    });
    if (conducts_uniformly()) continue;
    const Raster::Cell quarters = {2 * grid_.elements(0), 2 * grid_.elements(1)};
    require_symmetry(symmetry_[a], a, quarters, [&](std::size_t i, std::size_t j) {
      const Index element = {i / 2, j / 2, 0}, corner = {i % 2, j % 2, 0};
      const Tensor D = diffusivity(element, corner);
      return std::array<double, 4>{D.xx, D.yy, D.zz, share(element, corner)};
    });
  }
}

Folding Medium::folding(bool with_stimuli) const {
  std::array<Symmetry, 3> symmetry = symmetry_;
  for (std::size_t a = 0; a < 3 && with_stimuli; ++a) {
    for (const Coverage& region : coverage_) {
      symmetry[a].uniform &= region.is_uniform(a);
      symmetry[a].mirrored &= region.is_mirrored(a);
    }
  }
  // Oblique fibres turn the current aside, unless nothing at all varies in the plane.
  if (oblique_ && !(symmetry[0].uniform && symmetry[1].uniform))
    symmetry[0] = symmetry[1] = {false, false};

  Folding result{grid_, grid_};
  for (std::size_t a = 0; a < 3; ++a) {
    if (symmetry[a].uniform)
      result.solved.n[a] = 1;
    else if (symmetry[a].mirrored && grid_.n[a] % 2 == 1)
      result.solved.n[a] = (grid_.n[a] + 1) / 2;
  }
  return result;
}

}  // namespace fibrowave
