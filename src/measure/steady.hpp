// Whether pacing has reached a state that repeats from beat to beat.
#pragma once

#include "measure/course.hpp"

namespace fibrowave {

class SteadyState {
 public:
  explicit SteadyState(std::size_t variables) : last_(2 * variables, no_value) {}

  /// Call just before each pulse. Compares every variable, at the site and as a mean over the
  /// tissue, with its value before the previous pulse.
  void observe(const Solver& solver, const Network& network, const Site& site) {
    change_ = std::isnan(last_[0]) ? no_value : 0;
    for (std::size_t i = 0; 2 * i < last_.size(); ++i) {
      double sum = 0, nodes = 0;
      for (std::size_t node = 0; node < network.size(); ++node) {
        const double value = solver.value(i, solver.folding().solved.index(node));
        if (network.is_tissue(node) && !std::isnan(value))
          sum += network.copies(node) * value, nodes += network.copies(node);
      }
      compare(solver.value(i, site.node), last_[2 * i]);
      compare(sum / nodes, last_[2 * i + 1]);
    }
  }

  /// The largest relative change over the last whole beat; NaN before there is one.
  double change() const { return change_; }
  void exchange(Archive& archive) { archive(last_, change_); }

 private:
  void compare(double now, double& last) {
    constexpr double negligible = 1e-5;  // A shut gate may change many times over, to no effect.
    const double change = std::fabs(now - last) / (std::fabs(now) + negligible);
    if (change > change_) change_ = change;
    last = now;
  }

  std::vector<double> last_;
  double change_ = no_value;
};

}  // namespace fibrowave
