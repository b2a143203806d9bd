// The wave is a fixed point of the map from the state ahead of one front to that ahead of the next.
#include "theory/periodic.hpp"

#include <utility>

#include "fibrowave/error.hpp"
#include "theory/fixed_point.hpp"

namespace fibrowave::theory {
namespace {

/// The fast and slow systems together. A state x is that of the slow system.
class Beats {
 public:
  Beats(Kinetics slow, const FastSystem& system) : slow_(std::move(slow)), system_(system) {}

  Map map(double period) const {
    // Most columns of a Jacobian share their front, so the last one is kept.
    return [this, period, last = PreFront{no_value, no_value},
            fronts = std::vector<Front>()](const State& x) mutable -> std::optional<State> {
      if (!slow_.possible(x)) return std::nullopt;
      const PreFront now = ahead(x);
      if (now.V != last.V || now.j != last.j) fronts = solve_front(system_, now);
      last = now;
      if (fronts.empty()) return std::nullopt;
      return recover(x, fronts[0].V_omega, period);
    };
  }

  /// The fixed point that pacing from the cells' initial state comes close to, if it does.
  std::optional<State> pace(double period) const {
    constexpr double forced = -15;  // mV; lifts a beat that has no front, while x is only a guess.
    State x = recover(slow_.initial(), forced, period);
    for (int beat = 0; beat < 8; ++beat) {
      std::optional<State> next = map(period)(x);
      x = on_line(x, next ? *next : recover(x, forced, period), 0.5);  // No alternans.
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
  PreFront ahead(const State& x) const {
    const WavePoint at = slow_.point(0, x);
    return {at.Vm, at.j};
  }

  /// The slow system over one period, from x with its potential lifted to V_omega.
  State recover(State x, double V_omega, double period,
                std::vector<WavePoint>* course = nullptr) const {
    x[0] = V_omega / Kinetics::potential_size;
    Trajectory path([this](double /*t*/, const State& at, State& dx) { slow_.slopes(at, dx); }, x,
                    State(x.size(), 1e-8));
    for (;; path.step(period)) {
      if (course) course->push_back(slow_.point(path.time(), path.state()));
      if (path.time() >= period) return path.state();
    }
  }

  Kinetics slow_;
  FastSystem system_;
};

}  // namespace

std::optional<PeriodicWave> solve_periodic(const CoupledCells& cells, const FastSystem& system,
                                           double period) {
  if (!(period >= 50 && period <= 20000))
    throw InputError("the periodic wave needs a period of 50 to 20000 ms");
  const Beats beats({cells, false, period}, system);

  // Where pacing loses a beat the wave may still exist, so follow it down from a longer period.
  double reached = period;
  std::optional<State> x = beats.pace(reached);
  while (!x && reached < 4000) {
    reached *= 1.5;
    x = beats.pace(reached);
  }
  if (!x) return std::nullopt;
  Jacobian M = differentiate(beats.map(reached), *x);
  reached = continue_towards(reached, period, (reached - period) / 2, 0.5, [&](double next) {
    std::optional<State> found = find_fixed_point(beats.map(next), *x, M);
    if (!found) return false;
    x = std::move(found);
    M = differentiate(beats.map(next), *x);
    return true;
  });
  return beats.describe(*x, reached, M);
}

}  // namespace fibrowave::theory
