// A conductivity map, cut into cells at its pixels' edges and at every half step of the grid.
//
// A node has one potential, so it can stand for only one connected piece of the tissue in its
// control volume. Pixels are connected by their sides, never by a corner. The node *owns* the piece
// that weighs most under its hat function; if two weigh the same, it owns none. Nodes are linked
// only where their own pieces touch. So each path on the grid is a path in the map, and a closed
// wall insulates at any angle and thinness.
#pragma once

#include "medium/patterns.hpp"
#include "medium/sampling.hpp"

namespace fibrowave {

class Raster {
 public:
  using Cell = std::array<std::size_t, 2>;
  /// The cells from `low` up to, but not including, `high`.
  struct Box {
    Cell low, high;
  };

  /// The pattern must outlive the raster.
  Raster(const Pattern& pattern, const Grid& grid);

  Box all() const { return {{0, 0}, {slices_[0].size(), slices_[1].size()}}; }
  /// The quarter of an element at one of its corners.
  Box quarter(const Index& element, const Index& corner) const;
  Box control_volume(const Index& node) const;

  double value(const Cell& at) const {
    return pattern_value(pattern_, slices_[0][at[0]].strip, slices_[1][at[1]].strip);
  }
  /// In grid steps.
  double length(std::size_t axis, const Cell& at) const {
    return slices_[axis][at[axis]].span.length();
  }
  double area(const Cell& at) const { return length(0, at) * length(1, at); }
  /// The node of the plane in whose control volume the cell lies.
  std::size_t nearest_node(const Cell& at) const {
    const auto along = [&](std::size_t a) {
      return std::min(static_cast<std::size_t>(2 * slices_[a][at[a]].span.low + 1) / 2,
                      grid_.n[a] - 1);
    };
    return grid_.node({along(0), along(1), 0});
  }
  bool owned(const Cell& at) const { return owned_[flat(all(), at)]; }

  /// Calls visit(cell) for each cell of a box.
  template <class Visit>
  static void each(const Box& box, const Visit& visit) {
    for (std::size_t j = box.low[1]; j < box.high[1]; ++j)
      for (std::size_t i = box.low[0]; i < box.high[0]; ++i) visit(Cell{i, j});
  }
  /// The place of a cell among those of a box, and their number.
  static std::size_t flat(const Box& box, const Cell& at) {
    return at[0] - box.low[0] + (box.high[0] - box.low[0]) * (at[1] - box.low[1]);
  }
  static std::size_t size(const Box& box) { return flat(box, {box.low[0], box.high[1]}); }

  /// Calls visit(cell) on the piece of tissue in the box that holds `seed`, unless `seen` has it
  /// already, and adds it to `seen`.
  void flood(const Box& box, const Cell& seed, std::vector<bool>& seen,
             const std::function<void(const Cell&)>& visit) const;

 private:
  void choose_piece(const Index& node);

  const Pattern& pattern_;
  Grid grid_;
  std::array<std::vector<Slice>, 2> slices_;
  std::array<std::vector<std::size_t>, 2> first_;  // the first slice of each half element
  std::vector<bool> owned_;
};

}  // namespace fibrowave
