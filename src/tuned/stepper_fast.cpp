// A midpoint rule that needs one evaluation per step:
//
//   1. predict the ungated variables at t + h/2 from their slopes in the last step;
//   2. relax each gate exponentially at the predicted potential, and keep its mean on the way;
//   3. evaluate the slopes at the midpoint, and advance the ungated variables by h.
//
// The prediction is wrong by O(h^2), so the rule is of second order. BlockModel::block_step makes
// it implicit for a variable that the model declares stiff.
#include <algorithm>

#include "tuned/gates.hpp"
#include "tuned/limits.hpp"
#include "tuned/stepper.hpp"
#include "tuned/voltage_table.hpp"

namespace fibrowave {
namespace {

/// out = y + h slope
template <std::size_t lanes>
FIBROWAVE_INLINE void move_along(const Lanes& y, double h, const Lanes& slope, Lanes& out) {
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < lanes; ++l) out[l] = y[l] + h * slope[l];
}

class FastStepper final : public Stepper {
 public:
  FastStepper(const Membrane& membrane, double dt) : membrane_(membrane), dt_(dt) {
    for (std::size_t c = 0; c < (membrane.has_fibroblast() ? 2U : 1U); ++c)
      tables_.emplace_back(*membrane.cell(c).model, dt, membrane.isa());
  }

  std::size_t scratch_rows() const override {
    std::size_t most = 0;
    for (const VoltageTable& table : tables_)
      most = std::max(most, table.factor_rows() + table.gates());
    return 2 + most;
  }

  void step(const Block& block, Lanes* scratch) const override {
    if (block.width == 1) return step_lanes<1>(block, scratch);
    vectorised(membrane_.isa(),
               [this, &block, scratch] { step_lanes<block_lanes>(block, scratch); });
  }

 private:
  template <std::size_t lanes>
  FIBROWAVE_INLINE void step_lanes(const Block& block, Lanes* scratch) const {
    const std::size_t level = block.level;
    const double h = dt_ * steps_of_level(level);
    Lanes *y = block.y, *slope = block.slope;
    Lanes *V_middle = scratch, *means = scratch + 2;
    Prefetcher upcoming{block.next, block.next_rows * sizeof(Lanes)};
    block.hold(*slope);
    for (std::size_t c = 0; c < Membrane::cells(block); ++c)
      move_along<lanes>(y[membrane_.cell(c).y], h / 2, slope[membrane_.cell(c).slope], V_middle[c]);
    for (std::size_t c = 0; c < Membrane::cells(block); ++c) {
      const Membrane::Cell& cell = membrane_.cell(c);
      const VoltageTable& table = tables_[c];
      const std::size_t gates = cell.y + cell.model->ungated();
      Lanes *factors = means + table.gates(), *saved = level > 0 ? block.saved + gates : nullptr;
      advance_gates(table, membrane_.isa(), lanes,
                    {V_middle[c], level, y + gates, means, factors, saved}, upcoming);
      cell.model->block_step(membrane_.isa(), block.width,
                             {h, y + cell.y, slope + cell.slope, V_middle[c], means, factors,
                              c == 0 ? *block.stimulus : no_stimulus});
    }
    if (block.count) {
      const GapJunction gap = membrane_.gap();
      Lanes& dVf = slope[membrane_.cell(1).slope];
      const std::size_t evaluated = lanes == 1 ? 1 : whole_vectors(block.width);
      FIBROWAVE_INDEPENDENT
      for (std::size_t l = 0; l < evaluated; ++l)
        gap.couple((*block.count)[l], V_middle[0][l], V_middle[1][l], slope[0][l], dVf[l]);
    }
    block.hold(*slope);
    for (std::size_t c = 0; c < Membrane::cells(block); ++c) {
      const Membrane::Cell& cell = membrane_.cell(c);
      move_along<lanes>(y[cell.y], h, slope[cell.slope], y[cell.y]);
    }
  }

  const Membrane& membrane_;
  double dt_;
  std::vector<VoltageTable> tables_;
};

}  // namespace

std::unique_ptr<Stepper> fast_stepper(const Membrane& membrane, double h) {
  return std::make_unique<FastStepper>(membrane, h);
}

}  // namespace fibrowave
