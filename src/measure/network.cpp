#include "measure/network.hpp"

namespace fibrowave {

Network::Network(const Solver& solver)
    : folding_(solver.folding()), flags_(folding_.solved.size()) {
  const Medium& medium = solver.medium();
  std::vector<std::uint32_t> pending;
  const auto reach = [&](std::size_t node) {
    if (reachable(node)) return;
    flags_[node] |= reached;
    reachable_nodes_ += copies(node);
    pending.push_back(static_cast<std::uint32_t>(node));
  };
  for (std::size_t node = 0; node < size(); ++node) {
    const Index at = folding_.solved.index(node);
    if (!medium.is_tissue(at)) continue;
    flags_[node] = tissue;
    tissue_nodes_ += copies(node);
    for (std::size_t axis = 0; axis < 3; ++axis)
      if (at[axis] + 1 < folding_.solved.n[axis] && medium.conducts(at, axis))
        flags_[node] |= static_cast<unsigned char>(1U << axis);
    for (std::size_t s = 0; s < solver.problem().stimuli.size() && !reachable(node); ++s)
      if (medium.coverage(s, at) > 0) reach(node);
  }
  while (!pending.empty()) {
    const std::size_t node = pending.back();
    pending.pop_back();
    for_neighbours(node, reach);
  }
}

double Network::copies(std::size_t node) const {
  const Index at = folding_.solved.index(node), &solved = folding_.solved.n,
              &full = folding_.full.n;
  std::size_t count = 1;
  for (std::size_t a = 0; a < 3; ++a)
    count *= solved[a] == 1 ? full[a] : full[a] - 1 - at[a] >= solved[a] ? 2 : 1;
  return static_cast<double>(count);
}

}  // namespace fibrowave
