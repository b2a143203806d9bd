#include "measure/beats.hpp"

namespace fibrowave {

Index midline_end(const Medium& medium) {
  const Grid& grid = medium.grid();
  const Index centre = grid.centre();
  for (std::size_t x = grid.n[0]; x-- > 0;)
    for (std::size_t away = 0; away < grid.n[1]; ++away)
      for (const std::size_t y : {centre[1] - std::min(away, centre[1]), centre[1] + away})
        if (y < grid.n[1] && medium.is_tissue({x, y, centre[2]})) return {x, y, centre[2]};
  return centre;
}

BeatTracker::BeatTracker(const Solver& solver, double activation_mV)
    : solver_(solver),
      level_(activation_mV),
      Vf_(solver.problem().myocyte->variables().size()),
      j_(solver.variable("j")),
      Ca_(solver.variable("Ca_i_mM")) {
  const Folding& folding = solver.paced().folding();
  const Index end = midline_end(solver.medium());
  centre_place_ = {solver.grid().centre()[0], end[1], end[2]};
  centre_ = folding.node(centre_place_);
  centre_is_tissue_ = solver.medium().is_tissue(centre_place_);
  for (std::size_t i = 0; i <= end[0]; ++i) midline_.push_back(folding.node({i, end[1], end[2]}));
  owner_.resize(midline_.size());

  std::vector<double> onsets;
  for (const Stimulus& stimulus : solver.problem().stimuli)
    for (int k = 0; k < stimulus.beats; ++k)
      onsets.push_back(PulseTrain(stimulus, solver.problem().dt_ms).onset(k));
  std::sort(onsets.begin(), onsets.end());
  onsets.erase(std::unique(onsets.begin(), onsets.end()), onsets.end());
  for (const double onset : onsets) beats_.push_back({onset});
}

double BeatTracker::at_centre(const std::optional<std::size_t>& variable) const {
  return variable && centre_is_tissue_ ? solver_.paced().value(*variable, centre_) : no_value;
}

void BeatTracker::observe() {
  const Tissue& tissue = solver_.paced();
  if (begun_ > 0) {
    const double dt = solver_.problem().dt_ms;
    const StepSpan step{solver_.steps() * dt, dt, tissue.V_before()[centre_], tissue.V()[centre_]};
    upstroke_.observe(step);
    if (any_rises_through(solver_.machine().isa, tissue.V_before() + midline_[0],
                          tissue.V() + midline_[0], tissue.folding().solved.n[0], level_))
      follow_front();
    if (centre_active()) {
      Beat& beat = beats_[at_centre_ - 1];
      beat.shape.observe(step, upstroke_);
      beat.Ca_last = at_centre(Ca_);
      if (!(beat.Ca_peak >= beat.Ca_last)) beat.Ca_peak = beat.Ca_last;
    }
  }
  for (; begun_ < beats_.size() && beats_[begun_].onset < solver_.steps() + 1; ++begun_) {
    Beat& beat = beats_[begun_];
    beat.V_rest = at_centre(0);
    beat.Vf_rest = at_centre(Vf_);
    beat.j_rest = at_centre(j_);
    beat.Ca_rest = at_centre(Ca_);
  }
}

// A node belongs to the wave that holds its left neighbour, if that one is new to it; otherwise to
// the latest stimulus. So several waves can be on the midline at once.
void BeatTracker::follow_front() {
  const double *V = solver_.paced().V(), *V_before = solver_.paced().V_before();
  const double dt = solver_.problem().dt_ms, t = solver_.steps() * dt;
  for (std::size_t i = 0; i < midline_.size(); ++i) {
    const StepSpan step{t, dt, V_before[midline_[i]], V[midline_[i]]};
    if (!step.rises_through(level_) ||
        !solver_.medium().is_tissue({i, centre_place_[1], centre_place_[2]}))
      continue;
    const bool handed_on = i > 0 && owner_[i - 1] > owner_[i];
    const std::size_t owner = handed_on ? owner_[i - 1] : begun_;
    if (owner == owner_[i]) continue;  // A notch, or re-entry.
    owner_[i] = owner;
    Beat& beat = beats_[owner - 1];
    beat.reached = std::max(beat.reached, i + 1);
    for (std::size_t k = 0; k < 2; ++k) {
      const double weight =
          1 - std::fabs(i - in_steps(speed_marks[k] * (solver_.grid().n[0] - 1), 1));
      if (weight > 0) beat.passed[k] += weight * step.time_at(level_), beat.weight[k] += weight;
    }
    if (i == solver_.grid().centre()[0]) {
      at_centre_ = owner;
      beat.shape.begin(beat.V_rest);
    }
  }
}

double BeatTracker::outcome(std::size_t beat) const {
  if (beats_[beat].reached == midline_.size()) return 1;
  if (beat < dead_before_) return 0;
  // It has also died if a later wave has come as far.
  for (std::size_t later = beat + 1; later < begun_; ++later)
    if (beats_[later].reached >= beats_[beat].reached && beats_[later].reached > 0) return 0;
  return no_value;
}

bool BeatTracker::decided() const {
  return beats_.empty() || !std::isnan(outcome(beats_.size() - 1));
}

bool BeatTracker::peaks_pending() const {
  if (!centre_active()) return false;
  const Beat& beat = beats_[at_centre_ - 1];
  // Calcium has peaked once it has fallen by a tenth of its rise.
  return std::isnan(beat.shape.peak()) ||
         beat.Ca_last > beat.Ca_peak - 0.1 * (beat.Ca_peak - beat.Ca_rest);
}

Biomarkers BeatTracker::biomarkers(std::size_t index) const {
  const Beat& beat = beats_[index];
  const Grid& grid = solver_.grid();
  const double transit =
      beat.weight[0] == 1 && beat.weight[1] == 1 ? beat.passed[1] - beat.passed[0] : 0;
  const double apd30 = beat.shape.apd30(), apd90 = beat.shape.apd90();
  return {outcome(index),
          index >= begun_ ? no_value : grid.along(0, beat.reached - (beat.reached > 0)),
          transit > 0 ? (speed_marks[1] - speed_marks[0]) * grid.along(0, grid.n[0] - 1) / transit
                      : no_value,
          beat.V_rest,
          beat.Vf_rest,
          beat.j_rest,
          beat.shape.peak(),
          apd30,
          apd90,
          (apd90 - apd30) / apd90,
          beat.Ca_last < beat.Ca_peak ? 1e3 * beat.Ca_peak : no_value,
          1e3 * beat.Ca_rest,
          from_steps(beat.onset, solver_.problem().dt_ms)};
}

void BeatTracker::exchange(Archive& archive) {
  archive(begun_, dead_before_, at_centre_, owner_);
  Archive::require(std::max({begun_, dead_before_, at_centre_}) <= beats_.size());
  for (const std::size_t owner : owner_) Archive::require(owner <= begun_);
  upstroke_.exchange(archive);
  for (Beat& beat : beats_) {
    archive(beat.V_rest, beat.Vf_rest, beat.j_rest, beat.Ca_rest, beat.Ca_peak, beat.Ca_last,
            beat.reached, beat.passed[0], beat.passed[1], beat.weight[0], beat.weight[1]);
    beat.shape.exchange(archive);
  }
}

}  // namespace fibrowave
