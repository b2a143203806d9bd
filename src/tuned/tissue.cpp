// Strang splitting: with R the reaction and D the diffusion,
//
//   y(t + dt) = D(dt/2) R(dt) D(dt/2) y(t).
//
// The last factor of one step and the first of the next are one D(dt). So V_ahead_ is always
// diffused half a step ahead of the clock, and V_, which observers see, is the middle of that D.
#include "tuned/tissue.hpp"

#include "fibrowave/error.hpp"
#include "medium/check.hpp"
#include "numerics/brief.hpp"

namespace fibrowave {
namespace {

/// A block is quiet while, on all its nodes, V moves by less than this many mV/ms in total, and by
/// less than twice that through the membrane. The foot of a front passes it long before threshold.
constexpr double quiet_slope = 1;
/// A long step is taken back if its estimated error passes this share of any variable. That catches
/// the calcium release of CRN98, whose gates turn stiff while V is calm.
constexpr double quiet_error = 0.02;

/// Whether all |x| <= bound; false for NaN.
FIBROWAVE_INLINE bool all_within(const Lanes& x, double bound) {
  std::uint64_t outside = 0;
  for (const double value : x.at) outside |= to_bits(bound) - to_bits(std::fabs(value));
  return outside >> 63 == 0;
}

FIBROWAVE_INLINE void copy_lanes(const double* from, double* to) {
  FIBROWAVE_INDEPENDENT
  for (std::size_t l = 0; l < block_lanes; ++l) to[l] = from[l];
}

}  // namespace

void Tissue::step(std::int64_t n) {
  update_stimulus(static_cast<double>(n));
  std::fill(V_ahead_.data() + nodes_, V_ahead_.data() + lanes(), V_ahead_[nodes_ - 1]);
  const std::size_t grain = scheme_.problem.reaction != Reaction::fast ? 1
                            : scheme_.quiet_steps > 1                  ? 64
                                                                       : 16;
  scheme_.team.share(blocks_, scheme_.machine.grain(grain),
                     [&](std::size_t first, std::size_t last, std::size_t part) {
                       react(n, first, last, scheme_.scratch[part].data());
                     });
  std::swap(V_, V_before_);
  if (diffuser_)
    diffuser_->advance(V_ahead_, V_);
  else
    V_[0] = V_ahead_[0];
}

FIBROWAVE_INLINE void Tissue::advance(const Stepper& stepper, std::size_t b, bool stimulated,
                                      Lanes* scratch) {
  Lanes *y = &rows_[b * stride_], *slope = y + scheme_.membrane.variables();
  const std::size_t width = std::min(block_lanes, nodes_ - b * block_lanes);
  const bool next_too =
      b + 1 < blocks_ && (scheme_.quiet_steps == 1 || &stepper != scheme_.stepper.get());
  copy_lanes(V_ahead_.data() + b * block_lanes, y->at);
  stepper.step({y, slope, coupled_[b] ? y + count_row_ : nullptr,
                stimulated ? y + stimulus_row_ : &no_stimulus, width, y + stride_,
                next_too ? stimulus_row_ : 0},
               scratch);
  if (width < block_lanes)
    for (Lanes* row : {y, slope})
      std::fill(row->at + width, row->at + block_lanes, row->at[width - 1]);
}

// If the block is quiet, advances its membrane over the whole interval to the next review. The
// change in V is left as a slope, to be paid out evenly over the steps that follow.
FIBROWAVE_INLINE bool Tissue::try_long_step(std::size_t b, bool pulse_due, Lanes* scratch) {
  const Membrane& membrane = scheme_.membrane;
  const double h = scheme_.quiet_steps * scheme_.problem.dt_ms,
               *V = V_ahead_.data() + b * block_lanes;
  Lanes *y = &rows_[b * stride_], *slope = y + membrane.variables(), total_slope;
  for (std::size_t l = 0; l < block_lanes; ++l)
    total_slope[l] = (V[l] - y[reviewed_row_][l]) * (1 / h);
  copy_lanes(V, y[reviewed_row_].at);
  if (pulse_due || !all_within(total_slope, quiet_slope) || !all_within(*slope, 2 * quiet_slope))
    return false;

  Lanes *old_y = scratch, *old_slope = old_y + membrane.variables();
  for (std::size_t row = 0; row < count_row_; ++row) copy_lanes(y[row].at, old_y[row].at);
  copy_lanes(total_slope.at, slope->at);  // Diffusion, too, moves V towards the midpoint.
  advance(*scheme_.quiet_stepper, b, false, scratch + count_row_);

  // The change of a slope, times h, estimates the error of the step.
  std::uint64_t excess = 0;
  for (std::size_t c = 0; c < (coupled_[b] ? 2U : 1U); ++c) {
    const Membrane::Cell& cell = membrane.cell(c);
    for (std::size_t i = 0; i < cell.model->ungated(); ++i)
      for (std::size_t l = 0; l < block_lanes; ++l)
        excess |= to_bits(quiet_error * (std::fabs(old_y[cell.y + i][l]) + 1e-5)) -
                  to_bits(std::fabs(h * (slope[cell.slope + i][l] - old_slope[cell.slope + i][l])));
  }
  if (excess >> 63 == 0 && all_within(*y, largest_potential)) return true;
  for (std::size_t row = 0; row < count_row_; ++row) copy_lanes(old_y[row].at, y[row].at);
  return false;
}

void Tissue::react(std::int64_t n, std::size_t first, std::size_t last, Lanes* scratch) {
  const std::int64_t interval = scheme_.quiet_steps;
  const bool review = interval > 1 && n % interval == 0;
  const bool pulse_due = next_pulse_step_ < static_cast<double>(n + interval);
  const bool stimulated = next_pulse_step_ == static_cast<double>(n);
  vectorised(scheme_.machine.isa, [=, dt = scheme_.problem.dt_ms] {
    for (std::size_t b = first; b < last; ++b) {
      const Lanes *y = &rows_[b * stride_], &slope = y[scheme_.membrane.variables()];
      double* V = V_ahead_.data() + b * block_lanes;
      if (review) quiet_[b] = try_long_step(b, pulse_due, scratch);
      if (quiet_[b]) {
        FIBROWAVE_INDEPENDENT
        for (std::size_t l = 0; l < block_lanes; ++l) V[l] += dt * slope[l];
      } else {
        advance(*scheme_.stepper, b, stimulated, scratch);
        if (!all_within(*y, largest_potential)) fail(n, b);
        copy_lanes(y->at, V);
      }
    }
  });
}

void Tissue::update_stimulus(double n) {
  if (n < next_pulse_step_) return;
  next_pulse_step_ = infinity;
  for (const PulseTrain& train : trains_)
    next_pulse_step_ = std::min(next_pulse_step_, train.next_step(n));
  if (n < next_pulse_step_) return;
  bool changed = false;
  for (std::size_t s = 0; s < trains_.size(); ++s) {
    const double current = trains_[s].current(n);
    changed = changed || current != currents_[s];
    currents_[s] = current;
  }
  for (std::size_t lane = 0; changed && lane < lanes(); ++lane) {
    double sum = 0;
    for (std::size_t s = 0; s < trains_.size(); ++s)
      sum += currents_[s] * scheme_.medium.coverage(s, index_of(lane));
    at(stimulus_row_, lane) = sum;
  }
}

void Tissue::fail(std::int64_t n, std::size_t block) const {
  std::size_t node = block * block_lanes, culprit = 0;
  while (std::fabs(at(0, node)) <= largest_potential) ++node;
  // A concentration that has turned negative is the cause, if there is one.
  const std::vector<CellModel::Variable> variables = scheme_.membrane.variable_list();
  for (std::size_t i = 1; i < scheme_.membrane.variables() && std::isnan(at(0, node)); ++i)
    if (culprit == 0 && variables[i].initial > 0 && at(i, node) < -1e-12) culprit = i;
  const Point place = folding_.solved.position(index_of(node));
  const double value = at(culprit, node);
  throw RunError(variables[culprit].name +
                 (std::isnan(value) ? " is not a number" : " reached " + brief(value)) +
                 " at t = " + brief(from_steps(n + 1, scheme_.problem.dt_ms)) +
                 " ms, x = " + brief(place[0]) + ", y = " + brief(place[1]) +
                 ", z = " + brief(place[2]) + " mm; try a smaller dt_ms or a weaker stimulus");
}

}  // namespace fibrowave
