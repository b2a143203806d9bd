// What the stimuli do in each step. Times are counted in steps, so no pulse is lost to rounding.
#pragma once

#include "medium/medium.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {

class PulseTrain {
 public:
  PulseTrain(const Stimulus& stimulus, double dt)
      : stimulus_(stimulus), dt_(dt), length_(in_steps(stimulus.duration_ms, dt)) {}

  double onset(double pulse) const {
    return in_steps(stimulus_.start_ms + pulse * stimulus_.period_ms, dt_);
  }
  double end() const { return onset(stimulus_.beats - 1) + length_; }
  /// The first step from `step` on that a pulse touches.
  double next_step(double step) const;

  /// The mean current in pA/pF between `step` and step + 1. A step that a pulse only partly covers
  /// gets that part, so every pulse delivers the same charge. A clamp has no current.
  double current(double step) const;
  /// The potential that a clamp holds at the time step + fraction, or NaN. A clamp holds for those
  /// whole steps whose middle lies in a pulse.
  double held_mV(double step, double fraction) const;

 private:
  double first_unfinished(double step) const;

  Stimulus stimulus_;
  double dt_, length_;
};

/// All the stimuli of a problem, at the nodes of its medium, which must outlive it.
class Pacing {
 public:
  Pacing(const Problem& problem, const Medium& medium);

  const std::vector<PulseTrain>& trains() const { return trains_; }
  /// The first step from `step` on that any pulse touches.
  double next_step(double step) const;
  /// The sum of the trains' currents, each weighted by the share of the node that it covers.
  double current(double step, const Index& at) const;
  /// As PulseTrain::held_mV. A clamp holds every node that it touches, and the last one wins.
  double held_mV(double step, double fraction, const Index& at) const;

 private:
  const Medium& medium_;
  std::vector<PulseTrain> trains_;
};

}  // namespace fibrowave
