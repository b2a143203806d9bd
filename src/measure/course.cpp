#include "measure/course.hpp"

namespace fibrowave {
namespace {

bool touched_by(const Medium& medium, const std::vector<std::size_t>& stimuli, const Index& at) {
  return std::any_of(stimuli.begin(), stimuli.end(),
                     [&](std::size_t s) { return medium.coverage(s, at) > 0; });
}

std::vector<std::size_t> earliest_stimuli(const std::vector<Stimulus>& stimuli) {
  std::vector<std::size_t> earliest;
  for (std::size_t s = 0; s < stimuli.size(); ++s) {
    if (s > 0 && stimuli[s].start_ms < stimuli[earliest[0]].start_ms) earliest.clear();
    if (earliest.empty() || stimuli[s].start_ms == stimuli[earliest[0]].start_ms)
      earliest.push_back(s);
  }
  return earliest;
}

/// Twice the distance of a node from the middle of an axis, in steps and with its sign.
double off_middle(const Grid& grid, const Index& at, std::size_t axis) {
  return 2.0 * at[axis] - (grid.n[axis] - 1.0);
}

/// For each axis, a number whose sign flips when the problem is mirrored along it. The terms are
/// whole numbers, so their order does not matter.
Point lopsidedness(const Solver& solver, const Network& network,
                   const std::vector<std::size_t>& stimuli) {
  const Folding& folding = solver.folding();
  Point moment{};
  for (std::size_t node = 0; node < network.size(); ++node) {
    const Index at = folding.solved.index(node);
    const double weight = network.reachable(node) + 2 * touched_by(solver.medium(), stimuli, at) +
                          std::round(16 * solver.medium().count(at));
    for (std::size_t a = 0; a < 3; ++a)
      if (folding.solved.n[a] == folding.full.n[a])
        moment[a] += weight * network.copies(node) * off_middle(folding.full, at, a);
  }
  return moment;
}

}  // namespace

Course course_of(const Solver& solver, const Network& network,
                 const std::vector<std::size_t>& stimuli) {
  const Folding& folding = solver.folding();
  Course course;
  std::array<Heading, 6> ways{};
  std::array<std::size_t, 6> reachable{};
  for (std::size_t k = 0; k < ways.size(); ++k) ways[k] = {k / 2, k % 2 == 1};
  for (std::size_t node = 0; node < network.size(); ++node) {
    if (!network.is_tissue(node)) continue;
    const Index at = folding.solved.index(node);
    const bool touched = touched_by(solver.medium(), stimuli, at);
    course.covers_all = course.covers_all && touched;
    for (std::size_t k = 0; k < ways.size(); ++k) {
      const std::size_t section = ways[k].section(folding, at);
      ways[k].last = std::max(ways[k].last, section);
      if (touched) ways[k].start = std::max(ways[k].start, section);
      if (network.reachable(node)) reachable[k] = std::max(reachable[k], section);
    }
  }
  const auto beyond_mm = [&](const Heading& way) {
    return folding.full.along(way.axis, way.last - way.start);
  };
  double most = 0;
  for (std::size_t k = 0; k < ways.size(); ++k) {
    ways[k].first = folding.full.n[k / 2] - 1 - ways[k ^ 1].last;
    most = std::max(most, beyond_mm(ways[k]));
  }
  for (std::size_t k = 0; k < ways.size(); ++k) {
    if (most == 0 || beyond_mm(ways[k]) < most) continue;
    course.headings.push_back(ways[k]);
    course.open = course.open || reachable[k] == ways[k].last;
  }
  for (const Heading& way : ways)
    if (most > 0 && way.axis != course.headings[0].axis)
      course.narrow = course.narrow || 4 * (way.last - way.start) > way.last - way.first;
  return course;
}

Site site_of(const Solver& solver, const Network& network) {
  const Folding& folding = solver.folding();
  const Grid& grid = folding.full;
  const std::vector<std::size_t> stimuli = earliest_stimuli(solver.problem().stimuli);
  const std::vector<Heading> headings = course_of(solver, network, stimuli).headings;
  Site site{grid.centre(), headings.empty() ? 0 : headings[0].axis};
  while (grid.n[site.axis] == 1 && grid.size() > 1) ++site.axis;

  // Of equally near nodes, take the one that the wave meets first, then the one on the heavier
  // side.
  Point lean = lopsidedness(solver, network, stimuli);
  if (headings.size() == 1) lean[site.axis] = headings[0].backward ? 1 : -1;
  std::array<double, 4> best = {infinity};
  for (std::size_t node = 0; node < network.size(); ++node) {
    if (!network.reachable(node)) continue;
    Index at = folding.solved.index(node);
    std::array<double, 4> rank{};
    for (std::size_t k = 0; k < 3; ++k) {
      const std::size_t a = k == 0 ? site.axis : k - (k <= site.axis);
      if (folding.solved.n[a] == 1) at[a] = grid.centre()[a];
      rank[0] += square(off_middle(grid, at, a) * grid.step[a]);
      rank[k + 1] = off_middle(grid, at, a) * (lean[a] > 0 ? -1 : 1);
    }
    rank[0] = from_steps(rank[0], 1);
    if (rank < best) best = rank, site.node = at;
  }
  return site;
}

}  // namespace fibrowave
