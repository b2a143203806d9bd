// The membrane's state in blocks of 32 nodes, and the padding of a block that is not full.
#pragma once

#include "numerics/node_vector.hpp"
#include "tuned/scheme.hpp"

namespace fibrowave {

/// A block has a row of lanes for each variable and each slope, then the rows named below. Lanes
/// beyond the last node are copies of it, so that kernels and tests need not know where it ends.
class Blocks {
 public:
  /// Every node starts from the problem's initial state.
  Blocks(const Scheme& scheme, const Grid& grid);

  const std::size_t slope_row, count_row, stimulus_row, reviewed_row, rows;

  std::size_t size() const { return kinds_.size(); }
  std::size_t nodes() const { return nodes_; }
  std::size_t node(std::size_t b, std::size_t lane) const {
    return std::min(b * block_lanes + lane, nodes_ - 1);
  }
  std::size_t block_of(std::size_t node) const { return node / block_lanes; }

  FIBROWAVE_INLINE Lanes* operator[](std::size_t b) { return &lanes_[b * rows]; }
  double& at(std::size_t row, std::size_t node) {
    return lanes_[block_of(node) * rows + row][node % block_lanes];
  }
  double at(std::size_t row, std::size_t node) const {
    return lanes_[block_of(node) * rows + row][node % block_lanes];
  }

  /// Block b as a stepper takes it, without a stimulus.
  FIBROWAVE_INLINE Block view(std::size_t b) {
    Lanes* y = (*this)[b];
    Block block{y, y + slope_row, kinds_[b].coupled ? y + count_row : nullptr, &no_stimulus,
                std::min(block_lanes, nodes_ - b * block_lanes)};
    block.remodelled = kinds_[b].remodelled;
    return block;
  }

  /// Copies block b's part of a vector of all nodes into a row, and back.
  FIBROWAVE_INLINE void load(const NodeVector& from, std::size_t b, Lanes& row) const {
    copy_lanes(from.data() + b * block_lanes, row.at);
    pad(row, nodes_ - b * block_lanes);
  }
  FIBROWAVE_INLINE void store(const Lanes& row, std::size_t b, NodeVector& to) const {
    copy_lanes(row.at, to.data() + b * block_lanes);
  }

  /// Restores the padding of a row that has `width` lanes in use.
  FIBROWAVE_INLINE static void pad(Lanes& row, std::size_t width) {
    if (width < block_lanes) std::fill(row.at + width, row.at + block_lanes, row[width - 1]);
  }
  /// Restores all padding, after nodes have been written through `at`.
  void pad_all();

 private:
  struct Kind {
    bool coupled = false;
    LaneSet remodelled = 0;
  };

  std::size_t nodes_;
  std::vector<Kind> kinds_;
  std::vector<Lanes> lanes_;
};

}  // namespace fibrowave
