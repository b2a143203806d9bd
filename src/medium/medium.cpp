#include "medium/medium.hpp"

#include "fibrowave/error.hpp"
#include "medium/check.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

/// An interval of one axis, in grid steps.
struct GridSpan {
  double low, high;
  double overlap(GridSpan other) const {
    return std::min(high, other.high) - std::max(low, other.low);
  }
};

enum class Support { control_volume, node, element };

GridSpan support_of(Support kind, std::size_t i, std::size_t nodes) {
  const auto at = static_cast<double>(i);
  if (nodes == 1 || kind == Support::element) return {at, at + 1};
  if (kind == Support::node) return {at - 0x1p-21, at + 0x1p-21};
  return {std::max(at - 0.5, 0.0), std::min(at + 0.5, nodes - 1.0)};
}

struct StripShare {
  std::size_t strip;
  double length;
};

/// For each node or element of an axis, the strips of a pattern that it overlaps.
std::vector<std::vector<StripShare>> strips_under(const std::vector<double>& edges, Support kind,
                                                  std::size_t nodes, double dx) {
  std::vector<std::vector<StripShare>> result(kind == Support::element && nodes > 1 ? nodes - 1
                                                                                    : nodes);
  const auto strip = [&](std::size_t s) {
    return GridSpan{s == 0 ? -infinity : in_steps(edges[s - 1], dx),
                    s == edges.size() ? infinity : in_steps(edges[s], dx)};
  };
  for (std::size_t i = 0, first = 0; i < result.size(); ++i) {
    const GridSpan span = support_of(kind, i, nodes);
    while (strip(first).high <= span.low) ++first;
    for (std::size_t s = first; s <= edges.size() && strip(s).low < span.high; ++s)
      if (span.overlap(strip(s)) > 0) result[i].push_back({s, span.overlap(strip(s))});
  }
  return result;
}

/// A control volume takes the mean, and a node the least value that touches it. An element takes
/// the harmonic mean, so that a hole insulates however thin it is.
std::vector<double> sample_pattern(const Pattern& pattern, const Grid& grid, Support kind) {
  const auto columns = strips_under(pattern.x_edges_mm, kind, grid.n[0], grid.step[0]);
  std::vector<double> result;
  for (const auto& rows : strips_under(pattern.y_edges_mm, kind, grid.n[1], grid.step[1])) {
    for (const auto& column : columns) {
      double area = 0, sum = 0, least = infinity, most = 0;
      for (const StripShare& y : rows) {
        for (const StripShare& x : column) {
          const double value = pattern.values[x.strip + (pattern.x_edges_mm.size() + 1) * y.strip];
          area += x.length * y.length;
          if (value > 0)
            sum += x.length * y.length * (kind == Support::element ? 1 / value : value);
          least = std::min(least, value);
          most = std::max(most, value);
        }
      }
      if (least == most || kind == Support::node || (kind == Support::element && least == 0))
        result.push_back(least);
      else
        result.push_back(kind == Support::element ? area / sum : sum / area);
    }
  }
  return result;
}

struct Symmetry {
  bool uniform = true, mirrored = true;

  /// Takes in the lines of `values` that have n entries, `stride` apart.
  void require(const std::vector<double>& values, std::size_t n, std::size_t stride) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::size_t k = i / stride % n, first = i - k * stride;
      uniform = uniform && values[i] == values[first];
      mirrored = mirrored && values[i] == values[first + (n - 1 - k) * stride];
    }
  }
};

}  // namespace

Medium::Medium(const Problem& problem)
    : grid_(grid_of(problem)),
      counts_(
          sample_pattern(problem.fibroblast_count, grid_,
                         problem.edges == Edges::exact ? Support::control_volume : Support::node)),
      scales_(sample_pattern(problem.conductivity_scale, grid_, Support::element)) {
  for (const Stimulus& stimulus : problem.stimuli) {
    auto& shares = coverage_.emplace_back();
    for (std::size_t a = 0; a < 3; ++a) {
      const GridSpan box{in_steps(stimulus.low_mm[a], grid_.step[a]),
                         in_steps(stimulus.high_mm[a], grid_.step[a])};
      for (std::size_t i = 0; i < grid_.n[a]; ++i) {
        const GridSpan volume = support_of(Support::control_volume, i, grid_.n[a]);
        shares[a].push_back(grid_.n[a] == 1
                                ? box.low <= 0 && box.high >= 0
                                : std::max(0.0, volume.overlap(box)) / (volume.high - volume.low));
      }
    }
    bool lands = false;
    for (std::size_t node = 0; node < grid_.size() && !lands; ++node)
      lands = coverage(coverage_.size() - 1, grid_.index(node)) > 0;
    if (!lands)
      throw InputError(
          "stimulus " + std::to_string(coverage_.size()) +
          " is empty: its region has no extent, or lies outside the tissue or in a hole");
  }
}

bool Medium::is_tissue(const Index& at) const {
  for (std::size_t y = at[1] - (at[1] > 0); y <= at[1] && y < elements(1); ++y)
    for (std::size_t x = at[0] - (at[0] > 0); x <= at[0] && x < elements(0); ++x)
      if (scale({x, y, 0}) > 0) return true;
  return false;
}

double Medium::coverage(std::size_t stimulus, const Index& at) const {
  const auto& shares = coverage_[stimulus];
  const double share = shares[0][at[0]] * shares[1][at[1]] * shares[2][at[2]];
  return share > 0 && is_tissue(at) ? share : 0;
}

Folding Medium::folding(bool with_stimuli) const {
  Folding result{grid_, grid_};
  for (std::size_t a = 0; a < 3; ++a) {
    const std::size_t n = grid_.n[a];
    Symmetry symmetry;
    if (a < 2) {
      symmetry.require(counts_, n, grid_.stride(a));
      symmetry.require(scales_, elements(a), a == 0 ? 1 : elements(0));
    }
    if (with_stimuli)
      for (const auto& shares : coverage_) symmetry.require(shares[a], n, 1);
    if (symmetry.uniform)
      result.solved.n[a] = 1;
    else if (symmetry.mirrored && n % 2 == 1)
      result.solved.n[a] = (n + 1) / 2;
  }
  return result;
}

}  // namespace fibrowave
