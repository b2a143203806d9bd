#include "settings/warnings.hpp"

#include <cstdio>

#include "formats/number.hpp"
#include "measure/beats.hpp"

namespace fibrowave {

std::vector<std::string> measuring_doubts(const Problem& problem, const Medium& medium) {
  std::vector<std::string> doubts;
  const Grid& grid = medium.grid();
  // A front is about sqrt(D x 1 ms) wide.
  if (problem.size_mm[0] > 0 && square(problem.dx_mm) > problem.diffusivity(0))
    doubts.push_back("tissue.dx_mm = " + format_number(problem.dx_mm) +
                     " is too coarse for the front; the grid will slow the wave, or block it");
  const Index end = midline_end(medium);
  if (end[1] != grid.centre()[1])
    doubts.push_back("the midline ends in a hole, so the wave is measured along y = " +
                     format_number(grid.along(1, end[1])) + " mm");
  if (!medium.is_tissue({grid.centre()[0], end[1], end[2]}))
    doubts.emplace_back(
        "the centre lies in a hole, so there is no action potential to measure there");
  bool in_the_way = false;
  for (std::size_t i = 1; i < grid.n[0] && problem.stimuli.size() == 1; ++i)
    in_the_way |=
        i > speed_marks[0] * (grid.n[0] - 1) && medium.coverage(0, {i, end[1], end[2]}) > 0;
  if (in_the_way)
    doubts.emplace_back(
        "the stimulus reaches past 40% of the midline, so speed and reach are not those of a wave "
        "that crosses the tissue");
  return doubts;
}

void print_warning(const std::string& text) {
  std::fprintf(stderr, "fibrowave: warning: %s\n", text.c_str());
}

}  // namespace fibrowave
