// A midpoint rule that needs one evaluation per step:
//
//   1. predict the ungated variables at t + h/2 from their slopes in the last step;
//   2. relax each gate exponentially at the predicted potential, to t + h/2 and on to t + h;
//   3. evaluate the slopes at the midpoint, and advance the ungated variables by h.
//
// The prediction is wrong by O(h^2), so the rule is of second order.
#include <algorithm>

#include "tuned/stepper.hpp"
#include "tuned/voltage_table.hpp"

namespace fibrowave {
namespace {

/// out = y + h slope, on `rows` rows.
FIBROWAVE_INLINE void move_along(std::size_t rows, const Lanes* y, double h, const Lanes* slope,
                                 Lanes* out) {
  for (std::size_t i = 0; i < rows; ++i) {
    FIBROWAVE_INDEPENDENT
    for (std::size_t l = 0; l < block_lanes; ++l) out[i][l] = y[i][l] + h * slope[i][l];
  }
}

class FastStepper final : public Stepper {
 public:
  FastStepper(const Membrane& membrane, double h, double reach_mV) : membrane_(membrane), h_(h) {
    for (std::size_t c = 0; c < (membrane.has_fibroblast() ? 2U : 1U); ++c)
      tables_.emplace_back(*membrane.cell(c).model, h, reach_mV, membrane.isa());
  }

  std::size_t scratch_rows() const override {
    return membrane_.variables() +
           std::max(tables_.front().factor_rows(), tables_.back().factor_rows());
  }

  void step(const Block& block, Lanes* scratch) const override {
    vectorised(membrane_.isa(), [this, &block, scratch, h = h_] {
      Lanes *y = block.y, *slope = block.slope, *middle = scratch;
      Lanes* factors = middle + membrane_.variables();
      Prefetcher upcoming{block.next, block.next_rows * sizeof(Lanes)};
      block.hold(*slope);
      for (std::size_t c = 0; c < Membrane::cells(block); ++c) {
        const Membrane::Cell& cell = membrane_.cell(c);
        const std::size_t ungated = cell.model->ungated(), gates = cell.y + ungated;
        move_along(ungated, y + cell.y, h / 2, slope + cell.slope, middle + cell.y);
        tables_[c].advance_gates({middle[cell.y], y + gates, middle + gates, factors}, upcoming);
        cell.model->block_slopes(membrane_.isa(), block.width, middle + cell.y, factors,
                                 c == 0 ? *block.stimulus : no_stimulus, slope + cell.slope);
      }
      if (block.count) {
        const GapJunction gap = membrane_.gap();
        const Lanes &count = *block.count, &Vf = middle[membrane_.cell(1).y];
        Lanes& dVf = slope[membrane_.cell(1).slope];
        const std::size_t lanes = whole_vectors(block.width);
        FIBROWAVE_INDEPENDENT
        for (std::size_t l = 0; l < lanes; ++l)
          gap.couple(count[l], middle[0][l], Vf[l], slope[0][l], dVf[l]);
      }
      block.hold(*slope);
      for (std::size_t c = 0; c < Membrane::cells(block); ++c) {
        const Membrane::Cell& cell = membrane_.cell(c);
        move_along(cell.model->ungated(), y + cell.y, h, slope + cell.slope, y + cell.y);
      }
    });
  }

 private:
  const Membrane& membrane_;
  double h_;
  std::vector<VoltageTable> tables_;
};

}  // namespace

std::unique_ptr<Stepper> fast_stepper(const Membrane& membrane, double h, double reach_mV) {
  return std::make_unique<FastStepper>(membrane, h, reach_mV);
}

}  // namespace fibrowave
