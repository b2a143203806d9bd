#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "tuned/long_steps.hpp"

#include "numerics/bounds.hpp"

namespace fibrowave {
namespace {

/// The foot of a front passes this slope, in mV/ms, long before it reaches the threshold.
constexpr double calm_slope = 1;
/// A block is woken inside a step if V turns this many times faster than the step allows.
constexpr double waking_factor = 8;
/// A block at level 0 tries a long step once in 8 steps, so that failures cost little.
constexpr std::size_t starting_level = 3;
/// Below this potential the calcium current has shut.
constexpr double late_mV = -30;

/// Errors of a potential grow most while V rises, and least once it falls late. The factor on
/// their allowance halves a step in the first case, and doubles it in the second.
template <std::size_t lanes>
FIBROWAVE_INLINE double leniency_at(const Lanes& V, const Lanes& slope) {
  std::uint64_t all_fall = ~std::uint64_t{0}, all_late = all_fall;  // in their sign bits
  for (std::size_t l = 0; l < lanes; ++l) {
    all_fall &= to_bits(slope[l]);
    all_late &= to_bits(V[l] - late_mV);
  }
  if (all_fall >> 63 == 0) return 0.25;
  return all_late >> 63 == 0 ? 1 : 4;
}

template <std::size_t lanes>
FIBROWAVE_INLINE void copy_rows(std::size_t rows, const Lanes* from, Lanes* to) {
  for (std::size_t i = 0; i < rows; ++i) {
    FIBROWAVE_INDEPENDENT
    for (std::size_t l = 0; l < lanes; ++l) to[i][l] = from[i][l];
  }
}

}  // namespace

LongSteps::LongSteps(const Scheme& scheme, Blocks& blocks, NodeVector slopes)
    : scheme_(scheme),
      limits_(scheme.limits),
      blocks_(blocks),
      paces_(blocks.size()),
      slopes_(std::move(slopes)) {
  for (std::size_t c = 0; c < 2; ++c) {
    const BlockModel& model = *scheme.membrane.cell(c).model;
    const BlockModel& other =
        *(scheme.remodelled ? *scheme.remodelled : scheme.membrane).cell(c).model;
    allowances_.push_back({limits_.error_mV[c], 0, 0});
    for (std::size_t i = 1; i < model.ungated(); ++i) {
      const VariableRow a = model.row(i), b = other.row(i);
      const double scale = std::max(0.0, std::min(a.error_scale, b.error_scale));
      allowances_.push_back({limits_.error * scale,
                             limits_.error * std::min(a.leniency, b.leniency),
                             a.partner == b.partner ? a.partner : 0});
    }
  }
}

bool LongSteps::begin_review(std::int64_t n, const Stimulation& stimulation) {
  const auto begins = [n](std::size_t level) { return (n & (steps_of_level(level) - 1)) == 0; };
  reviewed_step_ = n;
  ending_ = 0;
  while (ending_ < limits_.top_level && begins(ending_ + 1)) ++ending_;
  before_pulse_ = ending_;
  while (before_pulse_ > 0 && stimulation.due_before(n + steps_of_level(before_pulse_)))
    --before_pulse_;
  starting_ = begins(starting_level);
  // A pulse can move a neighbour faster than any front does.
  watching_ = begins(limits_.watch_level) || stimulation.due_before(n + 1);
  return ending_ > 0;
}

std::int64_t LongSteps::stride() const {
  std::size_t lowest = ending_;
  for (const Pace& pace : paces_) {
    if (pace.level == 0 || (!pace.calm && blocks_.nodes() > 1)) return 1;
    lowest = std::min<std::size_t>(lowest, pace.level);
  }
  return steps_of_level(lowest);
}

// The change of a slope, times h, estimates the error of the step. It grows as h^2.
template <std::size_t lanes>
FIBROWAVE_INLINE LongSteps::Fit LongSteps::judge(const Block& block, double h, double leniency,
                                                 const Lanes* old_y, const Lanes* old_slope) const {
  const double per_ms = 1 / h;
  Bounds<lanes> now, doubled;
  for (std::size_t c = 0; c < Membrane::cells(block); ++c) {
    const Membrane::Cell& cell = scheme_.membrane.cell(c);
    for (std::size_t i = 0, s = cell.slope; i < cell.model->ungated(); ++i, ++s) {
      const Allowance allowance = allowances_[s];
      const double absolute = allowance.absolute * per_ms * (i == 0 ? leniency : 1);
      const double relative = allowance.relative * per_ms;
      const auto check = [&](std::size_t l, double weight) {
        const double change = weight * std::fabs(block.slope[s][l] - old_slope[s][l]);
        const double bound = absolute + relative * weight * std::fabs(old_y[cell.y + i][l]);
        now.check(l, change, bound);
        doubled.check(l, 5 * change, bound);
      };
      const std::size_t partner = cell.y + allowance.partner;
      if (allowance.partner == 0)
        for (std::size_t l = 0; l < lanes; ++l) check(l, 1);
      else
        for (std::size_t l = 0; l < lanes; ++l)
          check(l, square(std::max(old_y[partner][l], block.y[partner][l])));
    }
  }
  if (!now.hold()) return Fit::fails;
  return doubled.hold() ? Fit::roomy : Fit::tight;
}

template <std::size_t lanes>
FIBROWAVE_INLINE LongSteps::Fit LongSteps::try_step(std::size_t b, std::size_t level,
                                                    const Start& start, Worker worker) {
  Block block = blocks_.view(b);
  Lanes *y = block.y, *slope = block.slope;
  const double h = steps_of_level(level) * scheme_.problem.dt_ms;

  // What a failure must put back. The stepper adds the gates.
  Lanes *old_y = worker.scratch, *old_slope = old_y + blocks_.slope_row;
  for (std::size_t c = 0; c < Membrane::cells(block); ++c) {
    const Membrane::Cell& cell = scheme_.membrane.cell(c);
    copy_rows<lanes>(cell.model->ungated(), y + cell.y, old_y + cell.y);
  }
  copy_rows<lanes>(scheme_.membrane.slopes(), slope, old_slope);
  block.saved = old_y;
  copy_rows<lanes>(1, &start.V, y);
  copy_rows<lanes>(1, &start.slope, slope);  // Diffusion, too, moves V towards the midpoint.
  block.level = level;
  blocks_.announce_next(b, worker.end, block, [this](std::size_t next) { return ends(next); });
  scheme_.stepper->step(block, worker.scratch + blocks_.count_row);
  Blocks::pad<lanes>(*y, block.width);
  Blocks::pad<lanes>(*slope, block.width);

  const Fit fit = judge<lanes>(block, h, start.leniency, old_y, old_slope);
  if (fit == Fit::fails || !(largest_size<lanes>(*y) <= largest_potential)) {
    copy_rows<lanes>(scheme_.membrane.variables(block), old_y, y);
    copy_rows<lanes>(scheme_.membrane.slopes(), old_slope, slope);
    return Fit::fails;
  }
  blocks_.store<lanes>(*slope, b, slopes_.data());
  // V lives on outside the block. Its row keeps the midpoint, for `interpolate`.
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < lanes; ++l) (*y)[l] = start.V[l] + h / 2 * start.slope[l];
  return fit;
}

template <std::size_t lanes>
FIBROWAVE_INLINE void LongSteps::renew_lanes(std::size_t b, const Motion& motion, bool stimulated,
                                             Worker worker) {
  const double *now = motion.V.data(), *before = motion.V_before.data();
  const double rate = 1 / motion.apart_ms;
  Start start;
  blocks_.each_lane<lanes>(b, [&](std::size_t l, std::size_t node) {
    start.slope[l] = (now[node] - before[node]) * rate;
  });
  Blocks::pad<lanes>(start.slope, blocks_.width(b));
  const double speed = largest_size<lanes>(start.slope);
  const bool calm = speed <= calm_slope;

  Pace& pace = paces_[b];
  if (pace.level > ending_) {
    const double h = steps_of_level(pace.level) * scheme_.problem.dt_ms;
    pace.calm = pace.calm && calm;
    if (calm || speed * h <= waking_factor * limits_.move_mV) return;
    wake(b, motion.V);
  }

  blocks_.load<lanes>(now, b, start.V);
  start.leniency = leniency_at<lanes>(start.V, start.slope);
  const double move_mV = limits_.move_mV * (start.leniency > 1 ? 2 : 1);
  const Lanes& membrane_slope = blocks_[b][blocks_.slope_row];
  const double fastest = std::max(speed, largest_size<lanes>(membrane_slope) / 2);
  const std::size_t wanted = pace.level + (pace.may_double ? 1 : 0);
  for (std::size_t level = std::min(wanted, stimulated ? before_pulse_ : ending_); level > 0;
       --level) {
    if (fastest * steps_of_level(level) * scheme_.problem.dt_ms > move_mV) continue;
    const Fit fit = try_step<lanes>(b, level, start, worker);
    if (fit == Fit::fails) continue;
    pace.level = static_cast<unsigned char>(level);
    pace.may_double = fit == Fit::roomy;
    pace.calm = calm && largest_size<lanes>(membrane_slope) <= 2 * calm_slope;
    return;
  }
  if (pace.level > 0) blocks_.store<lanes>(Lanes{}, b, slopes_.data());
  pace = {};
}

void LongSteps::renew(std::size_t b, const Motion& motion, bool stimulated, Worker worker) {
  if (blocks_.width(b) == 1) return renew_lanes<1>(b, motion, stimulated, worker);
  vectorised(scheme_.machine.isa, [this, b, &motion, stimulated, worker] {
    renew_lanes<block_lanes>(b, motion, stimulated, worker);
  });
}

void LongSteps::pay_out(NodeVector& V) const {
  if (limits_.top_level == 0) return;
  const double *slope = slopes_.data(), dt = scheme_.problem.dt_ms;
  const auto pay = [&](std::size_t first, std::size_t end, std::size_t /*part*/) {
    vectorised(scheme_.machine.isa, [=, v = V.data()] {
      FIBROWAVE_INDEPENDENT
      for (std::size_t i = first * block_lanes; i < end * block_lanes; ++i) v[i] += dt * slope[i];
    });
  };
  scheme_.team.share(paces_.size(), scheme_.machine.grain(256), pay);
}

void LongSteps::wake_all() {
  std::fill(paces_.begin(), paces_.end(), Pace{});
  std::fill_n(slopes_.data(), blocks_.nodes(), 0);
}

void LongSteps::exchange(Archive& archive) {
  for (std::size_t node = 0; node < blocks_.nodes(); ++node) {
    Pace& pace = paces_[blocks_.block_of(node)];
    archive(pace.level, pace.may_double, pace.calm);
    Archive::require(pace.level <= limits_.top_level);
    slopes_[node] = pace.level == 0 ? 0 : blocks_.at(blocks_.slope_row, node);
  }
}

}  // namespace fibrowave
