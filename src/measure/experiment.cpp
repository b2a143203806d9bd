#include "measure/experiment.hpp"

#include "cell/catalogue.hpp"
#include "fibrowave/error.hpp"
#include "medium/check.hpp"
#include "numerics/brief.hpp"

namespace fibrowave {
namespace {

// The tissue is reviewed every millisecond. It is still once no node below the activation level
// has risen faster than `still_slope` mV/ms for `still_ms`: nothing is about to fire. It is at rest
// once, besides, every node is below that level and none falls faster than twice that slope.
constexpr double still_slope = 0.01;
constexpr int still_ms = 20;
// Re-entry may never end, so a run without a fixed duration stops after this many turns of it.
constexpr double most_turns = 5;

double end_of_stimuli_ms(const Problem& problem) {
  double end = 0;
  for (const Stimulus& stimulus : problem.stimuli)
    end = std::max(end, PulseTrain(stimulus, problem.dt_ms).end());
  return end * problem.dt_ms;
}

std::int64_t last_step_of(const Problem& problem, const Protocol& protocol) {
  // Tissue that never comes to rest gets time for a crossing at 0.05 mm/ms and a long plateau.
  const double patience =
      1500 + 20 * (problem.size_mm[0] + problem.size_mm[1] + problem.size_mm[2]);
  const double end = std::isnan(protocol.duration_ms) ? end_of_stimuli_ms(problem) + patience
                                                      : protocol.duration_ms;
  const double steps = std::ceil(in_steps(end, problem.dt_ms));
  if (!(steps <= most_steps))
    throw InputError("a run of up to " + brief(end) + " ms takes " + brief(steps) +
                     " steps; the limit is " + brief(most_steps));
  return static_cast<std::int64_t>(steps);
}

}  // namespace

void check_protocol(const Problem& problem, const Protocol& protocol) {
  if (!std::isfinite(protocol.activation_mV) || !(protocol.map_from_ms >= 0) ||
      !(protocol.apd_percent > 0 && protocol.apd_percent < 100) || protocol.duration_ms < 0 ||
      protocol.steady_tolerance <= 0)
    throw InputError(
        "a protocol needs a finite activation_mV, an apd_percent between 0 and 100, a positive "
        "steady_tolerance, and no negative time");
  last_step_of(problem, protocol);
  const std::vector<Pulse> pulses = pulses_of(problem);
  const std::size_t beats = pulses.empty() ? 0 : pulses.back().beat;
  if (protocol.map_beat > beats)
    throw InputError("measure.map_beat is " + brief(protocol.map_beat) + ", but the last beat is " +
                     brief(beats));
  if (std::isnan(protocol.steady_tolerance)) return;
  const std::string compares = "time.steady_tolerance compares one beat with the next, so ";
  if (beats < 2)
    throw InputError(compares + "set stimulus.beats to the most beats that the run may take");
  if (pulses.size() != beats * problem.stimuli.size())
    throw InputError(compares +
                     "all stimuli must have the same start_ms, period_ms and beats; give a later "
                     "stimulus in a second run, with --from");
}

Experiment::Experiment(const Problem& problem, const Protocol& protocol, const Machine& machine)
    : protocol_(protocol),
      solver_(problem, machine),
      seen_(solver_, protocol),
      last_step_(last_step_of(problem, protocol)),
      review_steps_(static_cast<std::int64_t>(std::ceil(in_steps(1, problem.dt_ms)))),
      V_reviewed_(seen_.waves.network().size(), -largest_potential) {
  check_protocol(problem, protocol);
  observe();
}

void Experiment::advance(std::int64_t last) {
  solver_.advance(finished_ ? last : std::min(last, last_step_));
  observe();
}

void Experiment::observe() {
  const std::int64_t steps = solver_.steps();
  if (solver_.at_stride_end()) {
    seen_.observe();
    if (steps == 0 || steps >= reviewed_step_ + review_steps_) review();
    if (seen_.steady.reached() && last_beat_over()) finished_ = true;
  }
  if (finished_ || steps < last_step_) return;
  finished_ = true;
  seen_.cut_off = std::isnan(protocol_.duration_ms) || !last_beat_over();
}

bool Experiment::last_beat_over() const {
  return seen_.decided() && seen_.spread() && !seen_.site.active(seen_.beats());
}

void Experiment::review() {
  const double* V = solver_.V();
  const std::int64_t steps = solver_.steps(), since = steps - reviewed_step_;
  const double allowed = still_slope * since * solver_.problem().dt_ms,
               level = protocol_.activation_mV;
  bool rising = false, resting = true;  // `resting` counts only if nothing rises.
  for (std::size_t node = 0; node < V_reviewed_.size() && !rising; ++node) {
    if (!seen_.waves.network().is_tissue(node)) continue;
    const double change = V[node] - V_reviewed_[node];
    rising |= (V_reviewed_[node] < level) & (change > allowed);
    resting &= (V[node] < level) & (change > -2 * allowed);
  }
  std::copy_n(V, V_reviewed_.size(), V_reviewed_.begin());
  if (next_pulse_ < reviewed_step_)
    next_pulse_ = solver_.pacing().next_step(static_cast<double>(reviewed_step_));
  reviewed_step_ = steps;
  still_steps_ = rising || next_pulse_ <= steps ? 0 : still_steps_ + since;
  seen_.waves.review();
  if (is_still()) seen_.waves.note_stillness();

  if (finished_ || !std::isnan(protocol_.duration_ms) || next_pulse_ < infinity) return;
  finished_ = is_complete(resting);
  if (finished_ || seen_.reentry.turns_since_pulse() < most_turns) return;
  finished_ = true;
  seen_.cut_off = true;
}

bool Experiment::is_still() const { return still_steps_ >= still_ms * review_steps_; }

bool Experiment::is_complete(bool resting) const {
  if (protocol_.until == Until::reentry)
    return seen_.reentry.any() || (is_still() && seen_.quiet());
  if (!seen_.decided()) return false;
  if (protocol_.until == Until::rest) return is_still() && resting && !seen_.site.active();
  if (protocol_.until == Until::arrival) return true;
  return seen_.spread() && (protocol_.until == Until::outcome || !seen_.site.active());
}

double Experiment::expected_end_ms() const {
  if (!std::isnan(protocol_.duration_ms)) return protocol_.duration_ms;
  const Problem& problem = solver_.problem();
  const double usual = end_of_stimuli_ms(problem) + problem.size_mm[0] / 0.4 +
                       (protocol_.until <= Until::peaks ? 450 : 20);
  return solver_.time_ms() < usual ? usual : last_step_ * problem.dt_ms;
}

void Experiment::exchange(Archive& archive) {
  Archive::require(archive.part("solver", [&] { solver_.exchange(archive); }));
  Archive::require(solver_.steps() <= last_step_);
  seen_.exchange(archive);
  archive.part(
      "end", [&] { archive(V_reviewed_, reviewed_step_, still_steps_, finished_, seen_.cut_off); });
}

}  // namespace fibrowave
