#include "measure/first_format.hpp"

namespace fibrowave {
namespace {

/// The old midline ended at the tissue node with the largest x that was nearest the middle.
Index old_midline_end(const Medium& medium) {
  const Grid& grid = medium.grid();
  const Index centre = grid.centre();
  for (std::size_t x = grid.n[0]; x-- > 0;)
    for (std::size_t away = 0; away < grid.n[1]; ++away)
      for (const std::size_t y : {centre[1] - std::min(away, centre[1]), centre[1] + away})
        if (y < grid.n[1] && medium.is_tissue({x, y, centre[2]})) return {x, y, centre[2]};
  return centre;
}

}  // namespace

void FirstFormat::read(Archive& archive) {
  const Index end = old_midline_end(solver_.medium());
  const bool same_site = beats_.site_.node == Index{solver_.grid().centre()[0], end[1], end[2]};
  Wave begun = 0, at_site = 0;
  std::vector<Wave> owners(end[0] + 1);
  archive(begun, waves_.still_after_, at_site, owners);
  while (solver_.steps() >= 0 && waves_.begin_beat() != 0) continue;
  Archive::require(begun == waves_.begun_ && std::max(waves_.still_after_, at_site) <= begun &&
                   *std::max_element(owners.begin(), owners.end()) <= begun);
  read_upstroke(archive, beats_.upstroke_);

  std::vector<RowWay> ways(waves_.beats());
  for (Wave wave = 1; wave <= waves_.beats(); ++wave) {
    BeatTracker::Beat& beat = beats_.beats_[wave - 1];
    RowWay& way = ways[wave - 1];
    beat.rest.exchange(archive);
    archive(beat.Ca_peak, beat.Ca_last, way.reached, way.passed[0], way.passed[1], way.weight[0],
            way.weight[1]);
    Archive::require(way.reached <= owners.size());
    read_shape(archive, beat.shape);
    if (wave != at_site && beat.shape.under_way()) beat.shape.abandon();
    if (!same_site) beat.rest = {}, beat.shape = {}, beat.Ca_peak = no_value;
    beat.site_step = solver_.steps();
  }
  if (maps_) read_maps(archive);
  if (begun == 0) return;

  beats_.at_site_[0] = at_site;
  beats_.migrated_ = true;
  waves_.timed_from_ = static_cast<std::uint32_t>(solver_.steps());
  waves_.doubtful_step_ = static_cast<double>(solver_.steps());
  mark_nodes(owners);
  for (Wave wave = begun; wave > 0; --wave) {
    trace(wave, ways[wave - 1], end);
    judge_firing(wave, ways[wave - 1]);
    // The map did not say which wave came first. It shows a node only if that wave has fired.
    if (maps_ && (waves_.fired(wave) || wave == begun))
      for (std::size_t node = 0; node < maps_->wave_.size(); ++node)
        if (!std::isnan(maps_->activation_[node])) maps_->wave_[node] = wave;
  }
}

// Slopes were kept as the rise in one step.
void FirstFormat::read_upstroke(Archive& archive, Upstroke& upstroke) const {
  upstroke.exchange(archive);
  for (double* rise : {&upstroke.before_, &upstroke.steepest_, &upstroke.after_, &upstroke.last_})
    *rise /= solver_.problem().dt_ms;
}

void FirstFormat::read_shape(Archive& archive, ActionPotential& shape) const {
  archive(shape.rest_, shape.peak_, shape.past_peak_, shape.steepest_, shape.start_,
          shape.falls_[0], shape.falls_[1]);
  shape.steepest_ /= solver_.problem().dt_ms;
  if (!std::isnan(shape.falls_[1])) shape.falls_[2] = infinity;
}

// The APD map took its rest at t = 0, and ran two action potentials together.
void FirstFormat::read_maps(Archive& archive) {
  archive(maps_->activation_);
  const bool wrong_rest = waves_.begun_ > 0 && waves_.onset_step(1) >= 1;
  const double second_ms =
      waves_.begun_ > 1 ? waves_.onset_step(2) * solver_.problem().dt_ms : infinity;
  for (NodeMaps::NodeShape& node : maps_->shapes_) {
    archive(node.at_stimulus);
    read_upstroke(archive, node.upstroke);
    read_shape(archive, node.shape);
    node.step = solver_.steps();
    if (wrong_rest) node.at_stimulus = no_value;
    if (wrong_rest || (second_ms < infinity && !(node.shape.falls_[1] < second_ms)))
      node.shape = {};
  }
}

// Excited nodes must belong to a wave, so that they can hand it on.
void FirstFormat::mark_nodes(const std::vector<Wave>& owners) {
  const double dt = solver_.problem().dt_ms, now_ms = solver_.steps() * dt;
  for (std::size_t node = 0; node < waves_.marks_.size(); ++node) {
    const double first_ms = maps_ ? maps_->activation_[node] : 0;
    if (!waves_.network().is_tissue(node) || std::isnan(first_ms)) continue;
    Archive::require(first_ms >= 0 && first_ms <= now_ms);
    const bool excited = solver_.V()[node] >= waves_.recovered_;
    const std::size_t x = solver_.folding().solved.index(node)[0];
    const Wave wave = x < owners.size() && owners[x] > 0 ? owners[x] : waves_.begun_;
    if (excited)
      waves_.marks_[node] = {wave, waves_.timed_from_};
    else if (waves_.begun_ == 1)
      waves_.marks_[node] = {1, static_cast<std::uint32_t>(std::ceil(first_ms / dt))};
    waves_.spent_[node] = excited && waves_.level_ > waves_.recovered_ &&
                          (waves_.begun_ == 1 || solver_.V()[node] >= waves_.level_);
  }
}

void FirstFormat::trace(Wave wave, const RowWay& way, const Index& end) {
  BeatTracker::Beat& beat = beats_.beats_[wave - 1];
  double& busy_until = waves_.beats_[wave - 1].busy_until;
  if (waves_.begun_ == 1 && maps_) {
    std::vector<Activation> past;
    for (std::size_t node = 0; node < maps_->activation_.size(); ++node)
      if (waves_.marks_[node].wave != 0) past.push_back({node, maps_->activation_[node], 1, false});
    std::stable_sort(past.begin(), past.end(), [](const Activation& a, const Activation& b) {
      return a.time_ms < b.time_ms;
    });
    for (const Activation& activation : past) beats_.record_way(beat, activation);
    if (!past.empty())
      busy_until = std::max(busy_until, std::ceil(past.back().time_ms / solver_.problem().dt_ms));
    return;
  }

  const std::vector<Heading>& headings = beats_.courses_[beat.course].headings;
  bool along_row = headings.size() == 1 && headings[0].axis == 0 && !headings[0].backward &&
                   waves_.stimulated(wave, {0, end[1], end[2]}, 0);
  for (std::size_t x = 0; x < end[0]; ++x)
    along_row = along_row && solver_.medium().conducts({x, end[1], end[2]}, 0);
  beat.arrived = along_row && way.reached == end[0] + 1;
  if (way.reached > 0 && !beat.arrived && wave > waves_.still_after_)
    busy_until = std::max<double>(busy_until, waves_.timed_from_);
  const Folding& folding = solver_.folding();
  beat.untraced =
      folding.full.size() > 1 &&
      !(along_row && folding.solved.size() == folding.full.n[0] && beats_.site_.axis == 0);
  beat.activated = way.reached * waves_.network().copies(0);
  beat.swept = !beat.untraced && beat.activated == waves_.network().reachable_nodes();
  beat.reach_mm = folding.full.along(0, way.reached - (way.reached > 0));
  for (std::size_t k = 0; k < 2; ++k) {
    if (way.weight[k] > 0) beat.arrival_ms[k][0] = way.passed[k] / way.weight[k];
    if (way.weight[k] == 1) beat.arrival_ms[k][1] = way.passed[k];
  }
}

// A beat has fired if it left its electrode behind, or rose faster than its pulse could make it.
void FirstFormat::judge_firing(Wave wave, const RowWay& way) {
  const BeatTracker::Beat& beat = beats_.beats_[wave - 1];
  double pulse_slope = 0;
  for (const std::size_t s : waves_.stimuli_of(wave))
    pulse_slope += std::fabs(solver_.problem().stimuli[s].amplitude_pA) / 100;
  bool fired = beat.untraced ? way.reached > 0 : beat.arrived;
  for (const Heading& heading : beats_.courses_[beat.course].headings)
    fired = fired || beat.reach_mm > solver_.grid().along(heading.axis, heading.start) + 0.5;
  fired = fired || (beat.shape.steepest_ > pulse_slope &&
                    waves_.stimulated(wave, beats_.site_.node, beat.shape.start_));
  waves_.beats_[wave - 1].fired = fired && pulse_slope > 0;
}

}  // namespace fibrowave
