// The biomarkers of each beat: how far and fast its wave went, and its action potential at the
// site.
#pragma once

#include "fibrowave/protocol.hpp"
#include "measure/action_potential.hpp"
#include "measure/steady.hpp"
#include "measure/waves.hpp"

namespace fibrowave {

/// One row of beats.csv; docs/biomarkers.md has the definitions. NaN means no value.
struct Biomarkers {
  double propagated = no_value, reach_mm = no_value, cv_mm_per_ms = no_value;
  double v_rest_mV = no_value, vf_rest_mV = no_value, j_rest = no_value, v_peak_mV = no_value;
  double apd30_ms = no_value, apd90_ms = no_value, triangulation = no_value;
  double ca_peak_uM = no_value, ca_rest_uM = no_value, t_stimulus_ms = no_value;
  double dvdt_max_mV_per_ms = no_value, activated_share = no_value;
  double reentry = no_value, cycle_length_ms = no_value, apdx_ms = no_value;
};

/// The row of summary.csv: the last beat, but with the re-entry of any wave.
struct Summary : Biomarkers {
  double lost_beats = 0, alternans_ms = no_value, steady = no_value, cut_off = 0;
};

class BeatTracker {
 public:
  BeatTracker(const Solver& solver, const WaveTracker& waves, const Protocol& protocol);

  /// Call for each activation, then `observe` after each stride, then `begin` for a new beat.
  void record(const Activation& activation);
  void observe();
  void begin(Wave beat);
  void note_cut_off() { cut_off_ = true; }

  const Site& site() const { return site_; }
  /// All beats, or those up to the steady state.
  std::size_t size() const { return steady() ? steady_beats_ : beats_.size(); }
  /// Here beats are counted from 0.
  Biomarkers biomarkers(std::size_t index) const;
  Summary summary() const;
  /// Whole sentences that say why values of the summary are missing, or need care.
  std::vector<std::string> notes() const;

  /// Whether every beat is known to have arrived or died, and whether all have stopped spreading.
  bool decided() const;
  bool spread() const;
  /// Whether the site is repolarising, and whether its peaks of V and calcium are yet to come.
  bool site_active() const { return active(at_site_[0]) || active(at_site_[1]); }
  bool last_beat_active() const { return active(static_cast<Wave>(size())); }
  bool peaks_pending() const;
  bool steady() const { return steady_beats_ > 0; }
  bool reentry() const { return first_reentry_ms_ < infinity; }
  /// How many times over re-entrant waves have activated the tissue since the last pulse.
  double turns() const { return repeats_since_pulse_ / waves_.network().reachable_nodes(); }

  void exchange(Archive& archive);

 private:
  friend class FirstFormat;

  struct Rest {
    double V = no_value, Vf = no_value, j = no_value, Ca = no_value;
    void exchange(Archive& archive) { archive(V, Vf, j, Ca); }
  };
  struct Beat {
    std::size_t course = 0;
    bool arrived = false;
    bool swept = false;     // It activated every node that it could, and one on the far side last.
    bool untraced = false;  // A checkpoint of the first format did not hold its way.
    double reach_mm = 0;
    double latest_ms = 0, latest_far_ms = -infinity;  // activations, anywhere and on the far side
    double activated = 0, repeats = 0;                // nodes of the full grid
    // The first arrival on the cross-sections before and after each mark of the speed.
    double arrival_ms[2][2] = {{infinity, infinity}, {infinity, infinity}};
    std::int64_t site_step = 0;  // of its activation of the site
    Rest rest;
    ActionPotential shape;
    double Ca_peak = no_value, Ca_last = no_value;
    /// Until its transient begins, calcium may drift down from a "peak" that is only its rest.
    bool calcium_pending() const { return shape.under_way() && Ca_peak < 1.01 * rest.Ca; }
  };

  void record_way(Beat& beat, const Activation& activation);
  void record_at_site(const Activation& activation);
  double at_site(const std::optional<std::size_t>& variable) const;
  Rest rest_now() const { return {at_site(0), at_site(Vf_), at_site(j_), at_site(Ca_)}; }
  bool active(Wave beat) const { return waves_.fired(beat) && beats_[beat - 1].shape.under_way(); }
  /// Whether a clamp holds all the tissue, which then neither fires nor fails to.
  bool all_held(Wave beat) const {
    return site_held_ && courses_[beats_[beat - 1].course].covers_all;
  }
  bool reenters(double repeats) const;
  double outcome(Wave beat) const;
  double speed(const Beat& beat) const;
  void add_course_notes(std::vector<std::string>& notes) const;
  void add_site_notes(std::vector<std::string>& notes) const;

  const Solver& solver_;
  const WaveTracker& waves_;
  Protocol protocol_;
  std::optional<std::size_t> Vf_, j_, Ca_;
  Site site_;
  std::size_t site_node_;  // of the solved grid
  bool site_held_;         // by a clamp
  std::vector<Course> courses_;

  std::vector<Beat> beats_;
  // The latest beat to activate the site, and the last before it that fired.
  std::array<Wave, 2> at_site_ = {0, 0};
  Upstroke upstroke_;
  Rest lowest_;  // since the site's last activation
  std::int64_t lowest_step_ = 0;
  double spontaneous_repeats_ = 0, repeats_since_pulse_ = 0, first_reentry_ms_ = infinity;
  SteadyState steady_state_;
  std::size_t steady_beats_ = 0;
  bool cut_off_ = false, migrated_ = false;
};

}  // namespace fibrowave
