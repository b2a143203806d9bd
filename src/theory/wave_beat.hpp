// One period of the travelling wave, from the foot of one front to the foot of the next.
#pragma once

#include "numerics/roots.hpp"
#include "theory/wave.hpp"

namespace fibrowave::theory {

class WaveBeat {
 public:
  WaveBeat(const CoupledCells& cells, double period);
  /// For a neighbouring wave, with this one's speed and axial current as first guesses.
  WaveBeat moved_to(const CoupledCells& cells, double period) const;

  State initial() const { return kinetics_.initial(); }
  /// The state one period after x; nothing if no front can enter x.
  std::optional<State> after(const State& x);
  /// The same for a front of the speed c, which enters x with whatever j gate that speed needs.
  std::optional<State> after(const State& x, double c);
  /// Takes the axial current from the last call of `after`. Repeating both makes it exact.
  void update_axial_current();
  /// The course of the last call of `after`.
  const TravellingWave& wave() const { return wave_; }

 private:
  Trajectory front(State x, double c) const;
  double runaway(const State& x, double c) const;
  double find_speed(const State& x) const;
  std::optional<State> run_period(const State& x, double c);
  double axial_current(double time_behind_front) const;

  Kinetics kinetics_;
  TravellingWave wave_;
  // Both against the time since the end of the front: f in the last call of `after`, and V''/c^2.
  std::vector<Sample> membrane_, axial_ = {{0, 0}, {1, 0}};
};

}  // namespace fibrowave::theory
