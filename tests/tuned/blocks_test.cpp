#include "tuned/blocks.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "simulate.hpp"

namespace fibrowave {
namespace {

TEST_CASE("blocks: each node has one lane, and a sheet of any width is cut into tiles of 8 by 4") {
  const Problem problem = problem_from("");
  const Medium medium(problem);
  const Pacing pacing(problem, medium);
  const Machine machine;
  Team team(1);
  const Scheme scheme(problem, machine, medium, pacing, team);
  for (const Index& n :
       {Index{1, 1, 1}, {33, 1, 1}, {5, 7, 1}, {45, 9, 1}, {64, 4, 1}, {181, 8, 1}}) {
    const Grid grid{n, medium.grid().step};
    const Blocks blocks(scheme, grid);
    std::vector<int> visits(grid.size());
    for (std::size_t b = 0; b < blocks.size(); ++b)
      blocks.each_lane<block_lanes>(b, [&](std::size_t lane, std::size_t node) {
        if (blocks.node(b, lane) == node && blocks.block_of(node) == b) ++visits[node];
      });
    CHECK(visits == std::vector<int>(grid.size(), 1));

    const std::size_t tiles = n[0] < block_lanes ? 0 : n[0] / 8 * (n[1] / 4);
    for (std::size_t b = 0; b < tiles; ++b)
      CHECK(blocks.node(b, block_lanes - 1) == blocks.node(b, 0) + 3 * n[0] + 7);
  }
}

}  // namespace
}  // namespace fibrowave
