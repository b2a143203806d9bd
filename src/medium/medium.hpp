// A problem's patterns and stimuli, sampled on its grid.
#pragma once

#include <vector>

#include "medium/grid.hpp"

namespace fibrowave {

class Medium {
 public:
  /// The problem must have passed check_problem. Throws InputError for an empty stimulus.
  explicit Medium(const Problem& problem);

  const Grid& grid() const { return grid_; }
  bool has_fibroblasts() const { return *std::max_element(counts_.begin(), counts_.end()) > 0; }

  /// Fibroblasts per myocyte at a node.
  double count(const Index& at) const { return counts_[at[0] + grid_.n[0] * at[1]]; }
  /// Conductivity scale of the element whose lowest corner is `at`.
  double scale(const Index& at) const { return scales_[at[0] + elements(0) * at[1]]; }
  /// False for a node with holes all round it.
  bool is_tissue(const Index& at) const;
  /// The share of a node's control volume that a stimulus covers.
  double coverage(std::size_t stimulus, const Index& at) const;

  /// The smallest grid that the symmetries allow, before the first stimulus or with the stimuli.
  Folding folding(bool with_stimuli) const;

 private:
  std::size_t elements(std::size_t axis) const {
    return std::max<std::size_t>(grid_.n[axis] - 1, 1);
  }

  Grid grid_;
  std::vector<double> counts_, scales_;
  std::vector<std::array<std::vector<double>, 3>> coverage_;
};

}  // namespace fibrowave
