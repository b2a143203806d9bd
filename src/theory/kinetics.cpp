#include "theory/kinetics.hpp"

#include <algorithm>
#include <memory>

#include "cell/catalogue.hpp"
#include "cell/crn98.hpp"
#include "fibrowave/error.hpp"
#include "theory/interpolated_cell.hpp"

namespace fibrowave::theory {
namespace {

constexpr std::size_t Vf_index = std::size(Crn98::variables);

}  // namespace

ActionPotential action_potential(double rest, const std::vector<WavePoint>& course) {
  ActionPotential shape;
  shape.begin(rest);
  Upstroke upstroke;
  StepSpan step{0, 0, no_value, rest};
  for (const WavePoint& point : course) {  // The first step takes no time.
    step = {point.t, point.t - step.t, step.now, point.Vm};
    upstroke.observe(step);
    if (shape.under_way()) shape.observe(step, upstroke);
  }
  return shape;
}

Kinetics::Kinetics(const CoupledCells& cells, bool with_sodium, double period)
    : cells_(check(cells)),
      myocyte_(std::make_shared<InterpolatedCell>(cells.problem.myocyte)),
      fibroblast_(fibroblast_of(cells.problem)),
      initial_(reaction().variables()),
      rate_(initial_),
      factor_(reaction().factors()),
      dy_(initial_) {
  reaction().initial_state(initial_.data());
  y_ = initial_;
  const Problem& p = cells.problem;
  // The states of a Markov chain keep their sum, so a wave with them would not be isolated.
  if (p.fibroblast->variables().size() != p.fibroblast->gates() + 1)
    throw InputError("the periodic waves need a fibroblast that has only a potential and gates");
  // Explicit steps cannot be much longer than the time in which the two potentials equalise.
  if (p.gap_nS * (1 / p.fibroblast_pF + cells.count / p.myocyte_pF) * std::max(period, 1000.0) >
      2e5)
    throw InputError(
        "the gap conductance is too large for the periodic wave: Ggap/Cf + N Ggap/Cm may be at "
        "most 200 per ms, and 200000 per period");

  for (std::size_t i = 0; i < y_.size(); ++i) {
    const bool potential = i == Crn98::Vm || i == Vf_index;
    if (!with_sodium && (i == Crn98::m || i == Crn98::h))
      y_[i] = 0;
    else if (i != Crn98::Nai && i != Crn98::Ki)
      unknowns_.push_back({i, potential ? potential_size : i == Crn98::Cai ? 1e-3 : 1});
  }
}

plain::OperatorA<AnyCell, AnyCell> Kinetics::reaction() const {
  const Problem& p = cells_.problem;
  return {&myocyte_, &fibroblast_, {p.gap_nS, p.myocyte_pF, p.fibroblast_pF}, cells_.count};
}

State Kinetics::initial() const {
  State x;
  for (const Unknown& unknown : unknowns_) x.push_back(initial_[unknown.index] / unknown.size);
  return x;
}

const State& Kinetics::expanded(const State& x) const {
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    y_[unknowns_[i].index] = x[i] * unknowns_[i].size;
  return y_;
}

bool Kinetics::possible(const State& x) const {
  const State& y = expanded(x);
  for (const Unknown& unknown : unknowns_) {
    const double value = y[unknown.index];
    if (!(unknown.size > 1 ? std::fabs(value) < 200 : value > -0.1)) return false;
  }
  return y[Crn98::Cai] > 0 && y[Crn98::j] >= 0 && y[Crn98::j] <= 1;
}

void Kinetics::slopes(const State& x, State& dx) const {
  reaction().apply(expanded(x).data(), dy_.data(), rate_.data(), factor_.data());
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    dx[i] = dy_[unknowns_[i].index] / unknowns_[i].size;
}

State Kinetics::with_j(State x, double j) const {
  for (std::size_t i = 0; i < unknowns_.size(); ++i)
    if (unknowns_[i].index == Crn98::j) x[i] = j;
  return x;
}

WavePoint Kinetics::point(double t, const State& x) const {
  const State& y = expanded(x);
  return {t, y[Crn98::Vm], y[Vf_index], y[Crn98::j], y[Crn98::Cai]};
}

}  // namespace fibrowave::theory
