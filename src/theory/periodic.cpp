// The wave is a fixed point of the map from the state ahead of one front to that ahead of the next.
#include "theory/periodic.hpp"

#include <algorithm>
#include <utility>

#include "cell/crn98.hpp"
#include "fibrowave/error.hpp"
#include "theory/fixed_point.hpp"
#include "tuned/membrane.hpp"

namespace fibrowave::theory {
namespace {

constexpr std::size_t Vf_index = std::size(Crn98::variables);

/// The fast and slow systems together. A state x lists the unknowns of the slow system, each
/// divided by its usual size.
class Beats {
 public:
  Beats(const CoupledCells& cells, const FastSystem& system)
      : cells_(cells), system_(system), initial_(cells.problem.myocyte->initial_state()) {
    for (const double value : cells.problem.fibroblast->initial_state()) initial_.push_back(value);
    initial_[Crn98::m] = initial_[Crn98::h] = 0;
    for (std::size_t i = 0; i < initial_.size(); ++i) {
      if (i == Crn98::Nai || i == Crn98::Ki || i == Crn98::m || i == Crn98::h) continue;
      unknowns_.push_back({i, i == Crn98::Vm || i == Vf_index ? 100 : i == Crn98::Cai ? 1e-3 : 1});
    }
  }

  Map map(double period) const {
    // Most columns of a Jacobian share their front, so the last one is kept.
    return [this, period, last = PreFront{no_value, no_value},
            fronts = std::vector<Front>()](const State& x) mutable -> std::optional<State> {
      if (!possible(x)) return std::nullopt;
      const PreFront now = ahead(x);
      if (now.V != last.V || now.j != last.j) fronts = solve_front(system_, now);
      last = now;
      if (fronts.empty()) return std::nullopt;
      return recover(x, fronts[0].V_omega, period);
    };
  }

  /// The fixed point that pacing from the cells' initial state comes close to, if it does.
  std::optional<State> pace(double period) const {
    State x;
    for (const Unknown& unknown : unknowns_) x.push_back(initial_[unknown.index] / unknown.size);
    constexpr double forced = -15;  // mV; lifts a beat that has no front, while x is only a guess.
    x = recover(x, forced, period);
    for (int beat = 0; beat < 8; ++beat) {
      std::optional<State> next = map(period)(x);
      if (!next) next = recover(x, forced, period);
      for (std::size_t i = 0; i < x.size(); ++i) x[i] = (x[i] + (*next)[i]) / 2;  // No alternans.
    }
    return find_fixed_point(map(period), x, differentiate(map(period), x));
  }

  PeriodicWave describe(const State& x, double period, const Jacobian& M) const {
    PeriodicWave wave{
        period, ahead(x), solve_front(system_, ahead(x)).at(0), spectral_radius(M), {}};
    recover(x, wave.front.V_omega, period, &wave.course);
    return wave;
  }

 private:
  struct Unknown {
    std::size_t index;
    double size;
  };

  /// The variables of both cells.
  State expanded(const State& x) const {
    State y = initial_;
    for (std::size_t i = 0; i < x.size(); ++i) y[unknowns_[i].index] = x[i] * unknowns_[i].size;
    return y;
  }

  PreFront ahead(const State& x) const {
    const State y = expanded(x);
    return {y[Crn98::Vm], y[Crn98::j]};
  }

  /// Whether a trial state is near enough to what a cell can have to be integrated.
  bool possible(const State& x) const {
    const State y = expanded(x);
    for (const Unknown& unknown : unknowns_) {
      const double value = y[unknown.index];
      if (!(unknown.size > 1 ? std::fabs(value) < 200 : value > -0.1)) return false;
    }
    return y[Crn98::Cai] > 0 && y[Crn98::j] >= 0 && y[Crn98::j] <= 1;
  }

  void slopes(const State& x, State& dx) const {
    const State y = expanded(x);
    const auto split = y.begin() + Vf_index;
    State dy = cells_.problem.myocyte->derivatives({y.begin(), split});
    for (const double slope : cells_.problem.fibroblast->derivatives({split, y.end()}))
      dy.push_back(slope);
    GapJunction(cells_.problem).couple(cells_.count, y[0], y[Vf_index], dy[0], dy[Vf_index]);
    for (std::size_t i = 0; i < x.size(); ++i) dx[i] = dy[unknowns_[i].index] / unknowns_[i].size;
  }

  /// The slow system over one period, from x with its potential lifted to V_omega.
  State recover(State x, double V_omega, double period,
                std::vector<SlowPoint>* course = nullptr) const {
    x[0] = V_omega / unknowns_[0].size;
    Trajectory path([this](double /*t*/, const State& at, State& dx) { slopes(at, dx); }, x,
                    State(x.size(), 1e-8));
    for (;; path.step(period)) {
      if (course) {
        const State y = expanded(path.state());
        course->push_back({path.time(), y[Crn98::Vm], y[Vf_index], y[Crn98::j], y[Crn98::Cai]});
      }
      if (path.time() >= period) return path.state();
    }
  }

  CoupledCells cells_;
  FastSystem system_;
  State initial_;  // Also the values of the variables that are held.
  std::vector<Unknown> unknowns_;
};

}  // namespace

std::optional<PeriodicWave> solve_periodic(const CoupledCells& cells, const FastSystem& system,
                                           double period) {
  check(cells);
  if (!(period >= 50 && period <= 20000))
    throw InputError("the periodic wave needs a period of 50 to 20000 ms");
  // Explicit steps cannot be much longer than the time in which the two potentials equalise.
  const GapJunction gap(cells.problem);
  if ((gap.per_fibroblast + cells.count * gap.per_myocyte) * std::max(period, 1000.0) > 2e5)
    throw InputError(
        "the gap conductance is too large for the periodic wave: Ggap/Cf + N Ggap/Cm may be at "
        "most 200 per ms, and 200000 per period");
  const Beats beats(cells, system);

  // Where pacing loses a beat the wave may still exist, so follow it down from a longer period.
  double reached = period;
  std::optional<State> x = beats.pace(reached);
  while (!x && reached < 4000) {
    reached *= 1.5;
    x = beats.pace(reached);
  }
  if (!x) return std::nullopt;
  Jacobian M = differentiate(beats.map(reached), *x);
  double stride = (reached - period) / 2;
  for (int attempt = 0; reached > period; ++attempt) {
    if (attempt == 200) throw RunError("the periodic wave could not be followed to this period");
    const double next = std::max(period, reached - stride);
    if (std::optional<State> found = find_fixed_point(beats.map(next), *x, M)) {
      x = std::move(found);
      reached = next;
      M = differentiate(beats.map(reached), *x);
    } else {
      stride = (reached - next) / 2;
      if (stride < 0.5) break;
    }
  }
  return beats.describe(*x, reached, M);
}

ActionPotential action_potential(const PeriodicWave& wave) {
  ActionPotential shape;
  shape.begin(wave.ahead.V);
  Upstroke upstroke;
  StepSpan step{0, 0, no_value, wave.ahead.V};
  for (const SlowPoint& point : wave.course) {  // The first step is the front, which takes no time.
    step = {point.t, point.t - step.t, step.now, point.Vm};
    upstroke.observe(step);
    if (shape.under_way()) shape.observe(step, upstroke);
  }
  return shape;
}

}  // namespace fibrowave::theory
