// The reaction half of the splitting: a myocyte and its n fibroblasts, on a block of nodes.
//
//   dVm/dt = -(Im + Istim) - n Ggap (Vm - Vf)/Cm
//   dVf/dt = -If           +   Ggap (Vm - Vf)/Cf
#pragma once

#include <cstdint>
#include <string>

#include "cell/block_model.hpp"
#include "cell/gap_junction.hpp"

namespace fibrowave {

/// One bit for each lane of a block.
using LaneSet = std::uint32_t;
constexpr LaneSet all_lanes = ~LaneSet{0};
FIBROWAVE_INLINE bool has_lane(LaneSet lanes, std::size_t lane) { return (lanes >> lane & 1) != 0; }

/// What a stepper gets. A state is the myocyte's variables, then the fibroblast's.
struct Block {
  Lanes* y;               ///< The state.
  Lanes* slope;           ///< dy/dt in the last step, of each cell's ungated variables; for `fast`.
  const Lanes* count;     ///< Fibroblasts per myocyte; null if the block has none.
  const Lanes* stimulus;  ///< pA/pF.
  std::size_t width;      ///< Lanes in use.
  const Lanes* next = nullptr;  ///< Rows that will be needed next; only a hint.
  std::size_t next_rows = 0;
  LaneSet remodelled = 0, clamped = 0;
  std::size_t level = 0;   ///< Above 0 for a long step,
  Lanes* saved = nullptr;  ///< which leaves each old gate here, in the row that it has in y.

  /// Zeroes dV/dt on the clamped lanes.
  FIBROWAVE_INLINE void hold(Lanes& dV) const {
    for (std::size_t l = 0; clamped != 0 && l < block_lanes; ++l)
      if (has_lane(clamped, l)) dV[l] = 0;
  }
};

inline constexpr Lanes no_stimulus{};

class Membrane {
 public:
  /// One of the two cells, and where its rows start.
  struct Cell {
    std::shared_ptr<const BlockModel> model;
    std::size_t y, slope, term;
  };

  Membrane(const Problem& problem, bool with_fibroblast, Isa isa, bool remodelled = false);

  /// The cells that take part on a block: 1 or 2.
  static std::size_t cells(const Block& block) { return block.count ? 2 : 1; }
  const Cell& cell(std::size_t c) const { return cells_[c]; }
  const GapJunction& gap() const { return gap_; }
  Isa isa() const { return isa_; }
  bool has_fibroblast() const { return variables_ > cells_[1].y; }

  /// Rows of a state, of Block::slope, and of the voltage terms.
  std::size_t variables() const { return variables_; }
  std::size_t slopes() const { return slopes_; }
  std::size_t terms() const { return terms_; }
  /// Rows of a state that take part on a block.
  std::size_t variables(const Block& block) const { return block.count ? variables_ : cells_[1].y; }

  /// Names and initial values of both cells' variables, even if there is no fibroblast.
  std::vector<CellModel::Variable> variable_list() const;

  /// Evaluates the voltage terms of one cell at the state y.
  void evaluate_terms(const Block& block, std::size_t c, const Lanes* y, Lanes* terms) const;
  /// dy/dt of every variable, given the voltage terms at y.
  void derivatives_given(const Block& block, const Lanes* y, const Lanes* terms, Lanes* dy) const;
  /// Both of the above.
  void derivatives(const Block& block, const Lanes* y, Lanes* terms, Lanes* dy) const;

 private:
  Cell cells_[2];
  GapJunction gap_;
  Isa isa_;
  std::size_t variables_ = 0, slopes_ = 0, terms_ = 0;
};

}  // namespace fibrowave
