// With W = V', the equation of the potential is W' = c^2 (W - f). Any error in W grows as
// exp(c^2 t), so no integration can follow it for a whole period. The beat has two parts instead.
//
//   The front is that growing solution. It starts as a tiny rise of V and W, and is integrated
//   until shortly after its peak. c is the speed at which W then does not run away.
//
//   Behind it, V' = f + a(t). The axial current a = V''/c^2 is small there. It comes from the
//   previous pass, by integrating a' = c^2 a - f' backwards in time, which is stable.
#include "theory/wave_beat.hpp"

#include <algorithm>

#include "numerics/elementary.hpp"

namespace fibrowave::theory {
namespace {

constexpr double millivolt = 1 / Kinetics::potential_size;
/// The front starts this far above the state ahead of it, and lasts `front_length`/c^2 ms. It
/// reaches its upstroke after about half of that.
constexpr double front_seed = 0.02 * millivolt, front_length = 16;
constexpr double slowest_wave = 0.3, fastest_wave = 6;  // the range of c that is searched

}  // namespace

WaveBeat::WaveBeat(const CoupledCells& cells, double period)
    : kinetics_(cells, true, period), wave_{period, cells.count, fastest_wave / 2, 0, {}} {}

WaveBeat WaveBeat::moved_to(const CoupledCells& cells, double period) const {
  WaveBeat moved(cells, period);
  moved.wave_.c = wave_.c;
  moved.axial_ = axial_;
  return moved;
}

double WaveBeat::axial_current(double t) const {
  const auto next = std::upper_bound(axial_.begin() + 1, axial_.end() - 1, t,
                                     [](double time, const Sample& at) { return time < at.x; });
  const Sample &a = next[-1], &b = *next;
  return a.f + limited((t - a.x) / (b.x - a.x), 0, 1) * (b.f - a.f);
}

// W is appended to the state.
Trajectory WaveBeat::front(State x, double c) const {
  State dx = x;
  x[0] += front_seed;
  kinetics_.slopes(x, dx);
  x.push_back(dx[0] + axial_.back().f + c * c * front_seed);
  const auto slopes = [this, c](double /*t*/, const State& y, State& dy) {
    kinetics_.slopes(y, dy);
    dy.back() = c * c * (y.back() - dy[0]);
    dy[0] = y.back();
  };
  return {slopes, x, State(x.size(), 1e-10)};
}

// The size of the growing solution behind the front. It is negative between the speeds of the slow
// wave and the fast one.
double WaveBeat::runaway(const State& x, double c) const {
  const double end = front_length / (c * c);
  Trajectory path = front(x, c);
  do path.step(end);
  while (path.time() < end && path.state()[0] > -100 * millivolt &&
         path.state()[0] < 70 * millivolt);
  State slope = path.state();
  kinetics_.slopes(path.state(), slope);
  return (path.state().back() - slope[0] - axial_.front().f) * math::exp(-c * c * path.time());
}

// The largest root of `runaway`, searched for from the last speed outwards; NaN if there is none.
double WaveBeat::find_speed(const State& x) const {
  const ScalarFunction growth = [&](double c) { return runaway(x, c); };
  const bool too_fast = growth(wave_.c) > 0;
  double c = wave_.c, ratio = 1e-4;
  while (c > slowest_wave && c < fastest_wave) {
    const double next = too_fast ? c / (1 + ratio) : c * (1 + ratio);
    if ((growth(next) > 0) != too_fast) return find_root(growth, c, next, 1e-11);
    c = next;
    ratio = std::min(8 * ratio, 0.03);
  }
  return no_value;
}

std::optional<State> WaveBeat::after(const State& x) {
  return run_period(x, kinetics_.possible(x) ? find_speed(x) : no_value);
}

// A state has two fronts or none, but a speed has one j, because more sodium always lowers
// `runaway`. So this form has no fold to stop at.
std::optional<State> WaveBeat::after(const State& x, double c) {
  if (!(c > slowest_wave && c < fastest_wave && kinetics_.possible(x))) return std::nullopt;
  const ScalarFunction growth = [&](double j) { return runaway(kinetics_.with_j(x, j), c); };
  const double j = kinetics_.point(0, x).j;
  const bool too_low = growth(j) > 0;
  for (const double ratio : {1.001, 1.03, 1.5}) {
    const double other = too_low ? j * ratio : j / ratio;
    if ((growth(other) > 0) != too_low)
      return run_period(kinetics_.with_j(x, find_root(growth, j, other, 1e-11)), c);
  }
  return std::nullopt;
}

std::optional<State> WaveBeat::run_period(const State& x, double c) {
  const double front_ms = front_length / (c * c), rest_ms = wave_.period - front_ms;
  if (!(rest_ms > 0)) return std::nullopt;
  wave_ = {wave_.period, wave_.count, c, 0, {}};

  // These are the steps of `runaway`; with any others the growing solution would come back.
  Trajectory rise = front(x, c);
  for (; rise.time() < front_ms; rise.step(front_ms)) {
    wave_.course.push_back(kinetics_.point(rise.time(), rise.state()));
    wave_.steepest = std::max(wave_.steepest, rise.state().back() / millivolt);
  }

  double f = 0;  // The last evaluation of a step is at its end.
  const auto slopes = [&](double t, const State& y, State& dy) {
    kinetics_.slopes(y, dy);
    f = dy[0];
    dy[0] += axial_current(t);
  };
  Trajectory path(slopes, {rise.state().begin(), rise.state().end() - 1}, State(x.size(), 1e-8));
  for (membrane_.clear();; path.step(rest_ms)) {
    membrane_.push_back({path.time(), f});
    wave_.course.push_back(kinetics_.point(front_ms + path.time(), path.state()));
    if (path.time() >= rest_ms) return path.state();
  }
}

// Where f has the slope s, a relaxes towards s/c^2. That is also its value at the end of the
// period.
void WaveBeat::update_axial_current() {
  const double c2 = square(wave_.c);
  axial_ = membrane_;
  std::size_t k = axial_.size() - 1, earlier = k;
  while (earlier > 0 && membrane_[k].x - membrane_[earlier].x < 1 / c2) --earlier;
  const auto level = [&](std::size_t from, std::size_t to) {
    return (membrane_[to].f - membrane_[from].f) / (membrane_[to].x - membrane_[from].x) / c2;
  };
  axial_[k].f = level(earlier, k);
  while (k-- > 0) {
    const double decay = math::exp(-c2 * (axial_[k + 1].x - axial_[k].x));
    axial_[k].f = level(k, k + 1) * (1 - decay) + axial_[k + 1].f * decay;
  }
}

}  // namespace fibrowave::theory
