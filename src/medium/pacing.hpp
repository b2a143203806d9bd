// When the stimuli are on. Times are counted in steps, so no pulse is lost to rounding.
#pragma once

#include "medium/grid.hpp"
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

  /// The mean current in pA/pF between `step` and step + 1. A step that a pulse only partly covers
  /// gets that part, so every pulse delivers the same charge.
  double current(double step) const {
    double covered = 0;
    for (double pulse = first_unfinished(step); pulse < stimulus_.beats && onset(pulse) < step + 1;
         ++pulse)
      covered += std::min(step + 1, onset(pulse) + length_) - std::max(step, onset(pulse));
    return covered * stimulus_.amplitude_pA / 100;
  }

  /// The first step from `step` on that a pulse touches.
  double next_step(double step) const {
    const double pulse = first_unfinished(step);
    return pulse < stimulus_.beats ? std::max(step, std::floor(onset(pulse))) : infinity;
  }

 private:
  double first_unfinished(double step) const {
    const double last_begun = std::floor((step * dt_ - stimulus_.start_ms) / stimulus_.period_ms);
    double pulse = limited(last_begun - 1, 0, stimulus_.beats - 1);
    while (pulse < stimulus_.beats && onset(pulse) + length_ <= step) ++pulse;
    return pulse;
  }

  Stimulus stimulus_;
  double dt_, length_;
};

}  // namespace fibrowave
