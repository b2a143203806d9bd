// The membrane's state in blocks of 32 nodes: which nodes make a block, and its padding.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "numerics/node_vector.hpp"
#include "tuned/scheme.hpp"

namespace fibrowave {

/// A block is a tile of eight nodes on each of four lines of the grid, so that a front crosses few
/// blocks. The nodes that are left at the ends of the lines make the last blocks. A block has a row
/// of lanes for each variable and each slope, and then the rows named below. Lanes beyond the last
/// node are copies of it, so that kernels and tests need not know where the grid ends. Kernels are
/// compiled for all `lanes` of a block, and for one lane, which serves a block of one node such as
/// a single cell.
class Blocks {
 public:
  /// Every node starts from the problem's initial state.
  Blocks(const Scheme& scheme, const Grid& grid);

  const std::size_t slope_row, count_row, stimulus_row, rows;

  std::size_t size() const { return kinds_.size(); }
  std::size_t nodes() const { return nodes_; }
  std::size_t node(std::size_t b, std::size_t lane) const {
    return node_at_[b * block_lanes + lane];
  }
  /// The lanes of block b that are nodes of their own.
  std::size_t width(std::size_t b) const { return std::min(block_lanes, nodes_ - b * block_lanes); }
  std::size_t block_of(std::size_t node) const { return place_of_[node] / block_lanes; }
  bool remodelled(std::size_t node) const {
    return has_lane(kinds_[block_of(node)].remodelled, place_of_[node] % block_lanes);
  }

  FIBROWAVE_INLINE Lanes* operator[](std::size_t b) { return &lanes_[b * rows]; }
  double& at(std::size_t row, std::size_t node) {
    return lanes_[block_of(node) * rows + row][place_of_[node] % block_lanes];
  }
  double at(std::size_t row, std::size_t node) const {
    return lanes_[block_of(node) * rows + row][place_of_[node] % block_lanes];
  }

  /// Block b as a stepper takes it, without a stimulus.
  FIBROWAVE_INLINE Block view(std::size_t b) {
    Lanes* y = (*this)[b];
    Block block{y, y + slope_row, kinds_[b].coupled ? y + count_row : nullptr, &no_stimulus,
                width(b)};
    block.remodelled = kinds_[b].remodelled;
    return block;
  }

  /// Tells the stepper of block b which of the next few blocks before `end` is `needed` first.
  template <class Needed>
  FIBROWAVE_INLINE void announce_next(std::size_t b, std::size_t end, Block& block,
                                      const Needed& needed) {
    constexpr std::size_t few = 32;
    end = std::min(end, b + few);
    std::size_t next = b + 1;
    while (next < end && !needed(next)) ++next;
    if (next == end) return;
    block.next = (*this)[next];
    block.next_rows = kinds_[next].coupled ? stimulus_row : count_row;
  }

  /// Calls visit(lane, node) on each node of block b. No call may read what another writes.
  template <std::size_t lanes, class Visit>
  FIBROWAVE_INLINE void each_lane(std::size_t b, const Visit& visit) const {
    if (lanes == 1) return visit(0, node(b, 0));
    if (b >= run_starts_.size()) {
      for (std::size_t l = 0; l < width(b); ++l) visit(l, node(b, l));
      return;
    }
    FIBROWAVE_UNROLLED
    for (std::size_t run = 0; run < runs; ++run) {
      const std::size_t start = run_starts_[b][run];
      FIBROWAVE_ONE_VECTOR
      for (std::size_t l = 0; l < vector_lanes; ++l) visit(run * vector_lanes + l, start + l);
    }
  }
  /// Copies block b's part of a vector of all nodes into a row, and back.
  template <std::size_t lanes>
  FIBROWAVE_INLINE void load(const double* from, std::size_t b, Lanes& row) const {
    each_lane<lanes>(b, [&](std::size_t l, std::size_t node) { row[l] = from[node]; });
    pad<lanes>(row, width(b));
  }
  template <std::size_t lanes>
  FIBROWAVE_INLINE void store(const Lanes& row, std::size_t b, double* to) const {
    each_lane<lanes>(b, [&](std::size_t l, std::size_t node) { to[node] = row[l]; });
  }

  /// Restores the padding of a row that has `width` lanes in use.
  template <std::size_t lanes>
  FIBROWAVE_INLINE static void pad(Lanes& row, std::size_t width) {
    if (lanes > 1 && width < lanes) std::fill(row.at + width, row.at + lanes, row[width - 1]);
  }
  /// Restores all padding of block b, or of the last and only padded one, after writes through
  /// `at`.
  void pad_block(std::size_t b);
  void pad_all() { pad_block(size() - 1); }

 private:
  struct Kind {
    bool coupled = false;
    LaneSet remodelled = 0;
  };

  static constexpr std::size_t runs = block_lanes / vector_lanes;
  void arrange(std::size_t line);

  std::size_t nodes_;
  std::vector<std::uint32_t> node_at_, place_of_;  // the order of the nodes, and its inverse
  /// Of the blocks that are whole runs of eight consecutive nodes, which come first.
  std::vector<std::array<std::uint32_t, runs>> run_starts_;
  std::vector<Kind> kinds_;
  std::vector<Lanes> lanes_;
};

}  // namespace fibrowave
