// Follows each stimulus's wave along the midline, and measures it at the tissue's centre.
#pragma once

#include "measure/action_potential.hpp"
#include "tuned/solver.hpp"

namespace fibrowave {

/// One row of beats.csv; docs/running.md has the definitions. NaN means no value.
struct Biomarkers {
  double propagated, reach_mm, cv_mm_per_ms, v_rest_mV, vf_rest_mV, j_rest, v_peak_mV;
  double apd30_ms, apd90_ms, triangulation, ca_peak_uM, ca_rest_uM, t_stimulus_ms;
};

/// The speed is taken between these shares of the length.
constexpr double speed_marks[] = {0.4, 0.8};

/// The far end of the midline: of the tissue nodes with the largest x, the one nearest the middle.
Index midline_end(const Medium& medium);

class BeatTracker {
 public:
  BeatTracker(const Solver& solver, double activation_mV);

  /// Call at t = 0, and after each later step.
  void observe();
  /// Nothing moves any more: each wave that has not arrived has died.
  void note_stillness() { dead_before_ = begun_; }

  std::size_t size() const { return beats_.size(); }
  Biomarkers biomarkers(std::size_t beat) const;
  /// Whether the last beat is known to have arrived or died.
  bool decided() const;
  /// Whether the centre is repolarising, and whether its peaks of V and calcium are yet to come.
  bool centre_active() const { return at_centre_ > 0 && beats_[at_centre_ - 1].shape.under_way(); }
  bool peaks_pending() const;

  void exchange(Archive& archive);

 private:
  struct Beat {
    double onset;  // in steps
    double V_rest = no_value, Vf_rest = no_value, j_rest = no_value, Ca_rest = no_value;
    double Ca_peak = no_value, Ca_last = no_value;
    std::size_t reached = 0;                // midline nodes up to the farthest activated one
    std::array<double, 2> passed = {0, 0};  // at 40% and 80%, summed over the nodes around each
    std::array<double, 2> weight = {0, 0};
    ActionPotential shape = {};
  };

  void follow_front();
  double at_centre(const std::optional<std::size_t>& variable) const;
  double outcome(std::size_t beat) const;

  const Solver& solver_;
  double level_;
  std::optional<std::size_t> Vf_, j_, Ca_;
  std::vector<std::size_t> midline_;  // solved nodes, as far as there is tissue
  Index centre_place_;
  std::size_t centre_;
  bool centre_is_tissue_;

  std::vector<Beat> beats_;
  // Beats are numbered from 1 here; 0 is none.
  std::size_t begun_ = 0, dead_before_ = 0, at_centre_ = 0;
  std::vector<std::size_t> owner_;  // the beat that last activated each midline node
  Upstroke upstroke_;
};

}  // namespace fibrowave
