#include "measure/beats.hpp"

#include <map>

namespace fibrowave {

BeatTracker::BeatTracker(const Solver& solver, const WaveTracker& waves, const Protocol& protocol)
    : solver_(solver),
      waves_(waves),
      protocol_(protocol),
      Vf_(solver.problem().myocyte->variables().size()),
      j_(solver.variable("j")),
      Ca_(solver.variable("Ca_i_mM")),
      site_(site_of(solver, waves.network())),
      site_node_(solver.folding().node(site_.node)),
      site_held_(waves.clamped(site_.node)),
      beats_(waves.beats()),
      steady_state_(solver.variables().size()) {
  std::map<std::vector<std::size_t>, std::size_t> known;
  for (Wave beat = 1; beat <= waves.beats(); ++beat) {
    const auto [entry, is_new] = known.emplace(waves.stimuli_of(beat), courses_.size());
    if (is_new) courses_.push_back(course_of(solver, waves.network(), entry->first));
    beats_[beat - 1].course = entry->second;
  }
}

double BeatTracker::at_site(const std::optional<std::size_t>& variable) const {
  return variable ? solver_.value(*variable, site_.node) : no_value;
}

void BeatTracker::begin(Wave beat) {
  beats_[beat - 1].rest = rest_now();
  if (steady()) return;
  repeats_since_pulse_ = 0;
  if (std::isnan(protocol_.steady_tolerance)) return;
  steady_state_.observe(solver_, waves_.network(), site_);
  if (steady_state_.change() <= protocol_.steady_tolerance) steady_beats_ = beat - 1;
}

// Nodes beside a line of block may be pulled over the level from one side and later activated from
// the other. They are few, so a wave has only re-entered once it returns to much more than a line.
bool BeatTracker::reenters(double repeats) const {
  return repeats > 0.05 * waves_.network().reachable_nodes();
}

void BeatTracker::record(const Activation& activation) {
  Beat* beat = activation.wave <= beats_.size() ? &beats_[activation.wave - 1] : nullptr;
  if (activation.again) {
    const double copies = waves_.network().copies(activation.node);
    double& repeats = beat ? beat->repeats : spontaneous_repeats_;
    repeats += copies;
    repeats_since_pulse_ += copies;
    if (reenters(repeats)) first_reentry_ms_ = std::min(first_reentry_ms_, activation.time_ms);
  } else if (beat) {
    record_way(*beat, activation);
  }
  if (activation.node == site_node_) record_at_site(activation);
}

void BeatTracker::record_way(Beat& beat, const Activation& activation) {
  const Folding& folding = solver_.folding();
  beat.activated += waves_.network().copies(activation.node);
  beat.latest_ms = std::max(beat.latest_ms, activation.time_ms);
  for (const Heading& heading : courses_[beat.course].headings) {
    const std::size_t section = heading.section(folding, folding.solved.index(activation.node));
    if (section == heading.last)
      beat.arrived = true, beat.latest_far_ms = std::max(beat.latest_far_ms, activation.time_ms);
    beat.reach_mm = std::max(beat.reach_mm, folding.full.along(heading.axis, section));
    for (std::size_t k = 0; k < 2; ++k) {
      const double around[] = {std::floor(heading.mark(k)), std::ceil(heading.mark(k))};
      for (std::size_t side = 0; side < 2; ++side)
        if (section == around[side])
          beat.arrival_ms[k][side] = std::min(beat.arrival_ms[k][side], activation.time_ms);
    }
  }
  beat.swept = beat.activated >= waves_.network().reachable_nodes() &&
               (courses_[beat.course].covers_all || beat.latest_ms < beat.latest_far_ms + 0.5);
}

void BeatTracker::record_at_site(const Activation& activation) {
  const Wave wave = activation.wave;
  if (wave <= beats_.size() && !beats_[wave - 1].shape.begun() && !site_held_) {
    Beat& beat = beats_[wave - 1];
    if (lowest_step_ > waves_.onset_step(wave) && rested_later(beat.rest.V, lowest_.V))
      beat.rest = lowest_;
    beat.site_step = solver_.steps();
    beat.shape.begin(beat.rest.V);
    at_site_ = {wave, at_site_[waves_.fired(at_site_[0]) ? 0 : 1]};
  }
  lowest_ = {};
}

void BeatTracker::observe() {
  const StepSpan step = waves_.span(site_node_);
  upstroke_.observe(step);
  if (!(step.now >= lowest_.V)) lowest_ = rest_now(), lowest_step_ = solver_.steps();
  for (const Wave wave : at_site_) {
    if (wave == 0 || !beats_[wave - 1].shape.under_way()) continue;
    Beat& beat = beats_[wave - 1];
    if (waves_.fired_after(site_node_, beat.site_step)) {
      beat.shape.abandon();
      continue;
    }
    beat.shape.observe(step, upstroke_, protocol_.apd_percent);
    beat.Ca_last = at_site(Ca_);
    if (!(beat.Ca_peak >= beat.Ca_last)) beat.Ca_peak = beat.Ca_last;
  }
}

double BeatTracker::outcome(Wave wave) const {
  const Beat& beat = beats_[wave - 1];
  const Course& course = courses_[beat.course];
  if (all_held(wave)) return no_value;
  if (waves_.fired(wave) && (beat.arrived || course.covers_all)) return 1;
  if (beat.untraced || (waves_.fired(wave) && course.headings.empty())) return no_value;
  return waves_.ended(wave) ? 0 : no_value;
}

// An earlier wave may still be under way when the last pulse has long since failed.
bool BeatTracker::decided() const {
  for (auto wave = static_cast<Wave>(size()); wave > 0; --wave)
    if (std::isnan(outcome(wave)) && !waves_.ended(wave) &&
        !(all_held(wave) && waves_.idle_ms(wave) >= 0))
      return false;
  return true;
}

bool BeatTracker::spread() const {
  for (auto wave = static_cast<Wave>(size()); wave > 0; --wave) {
    const Beat& beat = beats_[wave - 1];
    if (!(beat.swept && beat.repeats == 0) && waves_.idle_ms(wave) < 20 &&
        !reenters(beat.repeats) && !all_held(wave))
      return false;
  }
  return true;
}

bool BeatTracker::peaks_pending() const {
  return std::any_of(at_site_.begin(), at_site_.end(), [&](Wave wave) {
    if (!active(wave)) return false;
    const Beat& beat = beats_[wave - 1];
    // Calcium has peaked once it has fallen by a tenth of its rise.
    return std::isnan(beat.shape.peak()) || beat.calcium_pending() ||
           beat.Ca_last > beat.Ca_peak - 0.1 * (beat.Ca_peak - beat.rest.Ca);
  });
}

double BeatTracker::speed(const Beat& beat) const {
  const Course& course = courses_[beat.course];
  if (!course.has_speed()) return no_value;
  const Heading& heading = course.headings[0];
  const auto passed_ms = [&](std::size_t k) {
    const double share = heading.mark(k) - std::floor(heading.mark(k));
    return (1 - share) * beat.arrival_ms[k][0] + share * beat.arrival_ms[k][1];
  };
  const double transit = passed_ms(1) - passed_ms(0);
  return transit > 0 && transit < infinity
             ? 0.4 * solver_.grid().along(heading.axis, heading.last - heading.first) / transit
             : no_value;
}

Biomarkers BeatTracker::biomarkers(std::size_t index) const {
  const Beat& beat = beats_[index];
  const auto wave = static_cast<Wave>(index + 1);
  Biomarkers row;
  row.t_stimulus_ms = from_steps(waves_.onset_step(wave), solver_.problem().dt_ms);
  if (wave > waves_.begun() || all_held(wave)) return row;
  row.propagated = outcome(wave);
  row.v_rest_mV = beat.rest.V;
  row.vf_rest_mV = beat.rest.Vf;
  row.j_rest = beat.rest.j;
  row.ca_rest_uM = 1e3 * beat.rest.Ca;
  row.reentry = reenters(beat.repeats) ? 1 : beat.untraced ? no_value : 0;
  if (row.reentry == 1) row.cycle_length_ms = waves_.cycle_length_ms();
  if (!beat.untraced) row.reach_mm = row.activated_share = 0;
  if (!waves_.fired(wave)) return row;

  if (!beat.untraced) {
    const bool aimless = courses_[beat.course].headings.empty() && solver_.grid().size() > 1;
    row.reach_mm = aimless ? no_value : beat.reach_mm;
    row.cv_mm_per_ms = speed(beat);
    row.activated_share = std::min(1.0, beat.activated / waves_.network().tissue_nodes());
  }
  row.v_peak_mV = beat.shape.peak();
  row.dvdt_max_mV_per_ms = beat.shape.steepest();
  row.apd30_ms = beat.shape.apd30();
  row.apd90_ms = beat.shape.apd90();
  row.apdx_ms = beat.shape.apdx();
  row.triangulation = (row.apd90_ms - row.apd30_ms) / row.apd90_ms;
  if (beat.Ca_last < beat.Ca_peak && !beat.calcium_pending()) row.ca_peak_uM = 1e3 * beat.Ca_peak;
  return row;
}

Summary BeatTracker::summary() const {
  const std::size_t count = size();
  Summary row{count > 0 ? biomarkers(count - 1) : Biomarkers{}};
  row.reentry = reentry();
  for (Wave beat = 1; beat <= count; ++beat) {
    if (beats_[beat - 1].untraced && !reentry()) row.reentry = no_value;
    row.lost_beats +=
        beats_[beat - 1].untraced && outcome(beat) != 1 ? no_value : outcome(beat) == 0;
  }
  if (reentry()) row.cycle_length_ms = waves_.cycle_length_ms();
  if (count > 1) row.alternans_ms = row.apd90_ms - biomarkers(count - 2).apd90_ms;
  if (!std::isnan(protocol_.steady_tolerance)) row.steady = steady();
  row.cut_off = cut_off_;
  return row;
}

void BeatTracker::exchange(Archive& archive) {
  archive(at_site_[0], at_site_[1], lowest_step_, spontaneous_repeats_, repeats_since_pulse_,
          first_reentry_ms_, steady_beats_, cut_off_, migrated_);
  Archive::require(std::max<std::size_t>({at_site_[0], at_site_[1], steady_beats_}) <=
                   beats_.size());
  upstroke_.exchange(archive);
  lowest_.exchange(archive);
  steady_state_.exchange(archive);
  for (Beat& beat : beats_) {
    archive(beat.arrived, beat.swept, beat.untraced, beat.reach_mm, beat.activated, beat.repeats,
            beat.latest_ms, beat.latest_far_ms, beat.site_step, beat.Ca_peak, beat.Ca_last);
    for (double* pair : beat.arrival_ms) archive.exchange(pair, 2);
    beat.rest.exchange(archive);
    beat.shape.exchange(archive);
  }
}

}  // namespace fibrowave
