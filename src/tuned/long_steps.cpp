#include "tuned/long_steps.hpp"

namespace fibrowave {
namespace {

/// A block is quiet while, on all its nodes, V moves by less than this many mV/ms in total, and by
/// less than twice that through the membrane. The foot of a front passes it long before threshold.
constexpr double quiet_slope = 1;
/// A long step is taken back if its estimated error passes this share of any variable. That catches
/// the calcium release of CRN98, whose gates turn stiff while V is calm.
constexpr double quiet_error = 0.02;

}  // namespace

LongSteps::LongSteps(const Scheme& scheme, Blocks& blocks)
    : scheme_(scheme), blocks_(blocks), quiet_(blocks.size()) {
  wake_all();
}

void LongSteps::wake_all() {
  std::fill(quiet_.begin(), quiet_.end(), 0);
  for (std::size_t b = 0; b < blocks_.size(); ++b)
    std::fill_n(blocks_[b][blocks_.reviewed_row].at, block_lanes, 1e9);
}

FIBROWAVE_INLINE bool LongSteps::try_long_step(std::size_t b, const NodeVector& V, bool pulse_due,
                                               Lanes* scratch) {
  const Membrane& membrane = scheme_.membrane;
  const double h = steps() * scheme_.problem.dt_ms;
  Block block = blocks_.view(b);
  Lanes *y = block.y, *slope = block.slope, &reviewed = y[blocks_.reviewed_row], now, total_slope;
  blocks_.load(V, b, now);
  for (std::size_t l = 0; l < block_lanes; ++l) total_slope[l] = (now[l] - reviewed[l]) * (1 / h);
  copy_lanes(now.at, reviewed.at);
  if (pulse_due || !all_within(total_slope, quiet_slope) || !all_within(*slope, 2 * quiet_slope))
    return false;

  Lanes *old_y = scratch, *old_slope = old_y + blocks_.slope_row;
  for (std::size_t row = 0; row < blocks_.count_row; ++row) copy_lanes(y[row].at, old_y[row].at);
  copy_lanes(now.at, y->at);
  copy_lanes(total_slope.at, slope->at);  // Diffusion, too, moves V towards the midpoint.
  if (b + 1 < blocks_.size()) block.next = blocks_[b + 1], block.next_rows = blocks_.stimulus_row;
  scheme_.levels.back().stepper->step(block, scratch + blocks_.count_row);
  Blocks::pad(*y, block.width);
  Blocks::pad(*slope, block.width);

  // The change of a slope, times h, estimates the error of the step.
  std::uint64_t excess = 0;
  for (std::size_t c = 0; c < Membrane::cells(block); ++c) {
    const Membrane::Cell& cell = membrane.cell(c);
    for (std::size_t i = 0; i < cell.model->ungated(); ++i)
      for (std::size_t l = 0; l < block_lanes; ++l)
        excess |= to_bits(quiet_error * (std::fabs(old_y[cell.y + i][l]) + 1e-5)) -
                  to_bits(std::fabs(h * (slope[cell.slope + i][l] - old_slope[cell.slope + i][l])));
  }
  if (excess >> 63 == 0 && all_within(*y, largest_potential)) return true;
  for (std::size_t row = 0; row < blocks_.count_row; ++row) copy_lanes(old_y[row].at, y[row].at);
  return false;
}

void LongSteps::review(std::size_t b, const NodeVector& V, bool pulse_due, Lanes* scratch) {
  vectorised(scheme_.machine.isa, [&] { quiet_[b] = try_long_step(b, V, pulse_due, scratch); });
}

void LongSteps::exchange(Archive& archive) {
  std::vector<unsigned char> quiet(blocks_.nodes());
  for (std::size_t node = 0; node < quiet.size(); ++node)
    quiet[node] = quiet_[blocks_.block_of(node)];
  archive(quiet);
  std::fill(quiet_.begin(), quiet_.end(), 1);
  for (std::size_t node = 0; node < quiet.size(); ++node)
    quiet_[blocks_.block_of(node)] &= quiet[node];
}

}  // namespace fibrowave
