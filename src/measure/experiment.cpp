#include "measure/experiment.hpp"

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

double end_of_stimuli_ms(const Problem& problem) {
  double end = 0;
  for (const Stimulus& stimulus : problem.stimuli)
    end = std::max(end, PulseTrain(stimulus, problem.dt_ms).end());
  return end * problem.dt_ms;
}

}  // namespace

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

Experiment::Experiment(const Problem& problem, const Protocol& protocol, const Machine& machine)
    : protocol_(protocol),
      solver_(problem, machine),
      beats_(solver_, protocol.activation_mV),
      last_step_(last_step_of(problem, protocol)),
      review_steps_(static_cast<std::int64_t>(std::ceil(in_steps(1, problem.dt_ms)))),
      V_reviewed_(solver_.paced().folding().solved.size(), -largest_potential) {
  for (const Stimulus& stimulus : problem.stimuli) trains_.emplace_back(stimulus, problem.dt_ms);
  if (protocol.activation_map || protocol.apd_map)
    maps_.emplace(solver_, protocol.activation_mV, protocol.apd_map);
  observe();
}

void Experiment::step() {
  solver_.step();
  observe();
}

void Experiment::observe() {
  if (solver_.steps() < 0) return;
  beats_.observe();
  if (maps_) maps_->observe();
  if (solver_.steps() % review_steps_ == 0) review();
  if (solver_.steps() >= last_step_) finished_ = true;
}

void Experiment::review() {
  const double* V = solver_.paced().V();
  const double allowed = still_slope * review_steps_ * solver_.problem().dt_ms,
               level = protocol_.activation_mV;
  bool rising = false, resting = true;
  for (std::size_t node = 0; node < V_reviewed_.size(); ++node) {
    const double change = V[node] - V_reviewed_[node];
    rising |= (V_reviewed_[node] < level) & (change > allowed);
    resting &= (V[node] < level) & (change > -2 * allowed);
    V_reviewed_[node] = V[node];
  }
  double next_pulse = infinity;
  for (const PulseTrain& train : trains_)
    next_pulse = std::min(next_pulse, train.next_step(solver_.steps() - review_steps_));
  still_reviews_ =
      rising || next_pulse <= solver_.steps() ? 0 : std::min(still_reviews_ + 1, still_ms);
  if (still_reviews_ == still_ms) beats_.note_stillness();

  if (!std::isnan(protocol_.duration_ms) || next_pulse < infinity || !beats_.decided()) return;
  if (protocol_.until == Until::rest)
    finished_ = still_reviews_ == still_ms && resting && !beats_.centre_active();
  else
    finished_ = protocol_.until == Until::outcome || !beats_.peaks_pending();
}

double Experiment::expected_end_ms() const {
  if (!std::isnan(protocol_.duration_ms)) return protocol_.duration_ms;
  const Problem& problem = solver_.problem();
  const double usual = end_of_stimuli_ms(problem) + problem.size_mm[0] / 0.4 +
                       (protocol_.until == Until::rest ? 450 : 20);
  return solver_.time_ms() < usual ? usual : last_step_ * problem.dt_ms;
}

void Experiment::exchange(Archive& archive) {
  solver_.exchange(archive);
  Archive::require(solver_.steps() <= last_step_);
  beats_.exchange(archive);
  if (maps_) maps_->exchange(archive);
  archive(V_reviewed_, still_reviews_, finished_);
}

}  // namespace fibrowave
