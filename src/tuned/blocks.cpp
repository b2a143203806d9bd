#include "tuned/blocks.hpp"

#include <algorithm>

namespace fibrowave {

Blocks::Blocks(const Scheme& scheme, const Grid& grid)
    : slope_row(scheme.membrane.variables()),
      count_row(slope_row + scheme.membrane.slopes()),
      stimulus_row(count_row + 1),
      rows(count_row + 2),
      nodes_(grid.size()),
      place_of_(nodes_),
      kinds_(blocks_for(nodes_)),
      lanes_(size() * rows) {
  arrange(grid.n[0] < block_lanes ? nodes_ : grid.n[0]);  // Short lines count as one.
  const std::vector<CellModel::Variable> variables = scheme.membrane.variable_list();
  std::vector<double> y(slope_row);
  for (std::size_t b = 0; b < size(); ++b) {
    for (std::size_t l = 0; l < block_lanes; ++l) {
      const Index index = grid.index(node(b, l));
      for (std::size_t i = 0; i < y.size(); ++i) y[i] = variables[i].initial;
      if (scheme.problem.initial_state)
        scheme.problem.initial_state(grid.position(index), y.data());
      Lanes* row = (*this)[b];
      for (std::size_t i = 0; i < y.size(); ++i) row[i][l] = y[i];
      row[count_row][l] = scheme.medium.count(index);
      kinds_[b].coupled |= row[count_row][l] > 0;
      if (scheme.medium.remodelled(index)) kinds_[b].remodelled |= LaneSet{1} << l;
    }
  }
}

void Blocks::arrange(std::size_t line) {
  const std::size_t in_runs = line - line % vector_lanes;
  node_at_.reserve(size() * block_lanes);
  const auto append = [this](std::size_t first, std::size_t end) {
    for (std::size_t node = first; node < end; ++node) {
      place_of_[node] = static_cast<std::uint32_t>(node_at_.size());
      node_at_.push_back(static_cast<std::uint32_t>(node));
    }
  };
  for (std::size_t band = 0; band < nodes_; band += runs * line)
    for (std::size_t x = 0; x < in_runs; x += vector_lanes)
      for (std::size_t first = band + x; first < std::min(band + runs * line, nodes_);
           first += line)
        append(first, first + vector_lanes);
  run_starts_.resize(node_at_.size() / block_lanes);
  for (std::size_t b = 0; b < run_starts_.size(); ++b)
    for (std::size_t run = 0; run < runs; ++run)
      run_starts_[b][run] = node_at_[b * block_lanes + run * vector_lanes];
  for (std::size_t first = 0; first < nodes_; first += line) append(first + in_runs, first + line);
  node_at_.resize(size() * block_lanes, node_at_.back());
}

void Blocks::pad_block(std::size_t b) {
  for (std::size_t row = 0; row < rows; ++row) pad<block_lanes>((*this)[b][row], width(b));
}

}  // namespace fibrowave
