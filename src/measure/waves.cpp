#include "measure/waves.hpp"

namespace fibrowave {
namespace {

/// A wave can pass through tissue without activating it, if that is this near to `recovered_mV`.
constexpr double passage_mV = 20;
/// A wave that has activated nothing for this long has ended, even if other waves still move.
constexpr double longest_halt_ms = 200;
/// A membrane fires if its own ionic current depolarises it at this many mV/ms.
constexpr double firing_slope = 1;

constexpr std::size_t chunk_nodes = 128;

}  // namespace

WaveTracker::WaveTracker(Solver& solver, double activation_mV)
    : solver_(solver),
      network_(solver),
      node_currents_(solver),
      level_(activation_mV),
      recovered_(std::min(activation_mV, recovered_mV)),
      dt_(solver.problem().dt_ms),
      pulses_(pulses_of(solver.problem())),
      marks_(network_.size()),
      spent_(network_.size()),
      latest_pulse_(solver.problem().stimuli.size()),
      crossed_((network_.size() + chunk_nodes - 1) / chunk_nodes),
      visited_(network_.size()) {
  queue_.reserve(network_.size());
  rising_.reserve(network_.size());
  for (std::size_t k = 0; k < pulses_.size(); ++k) {
    const Pulse& pulse = pulses_[k];
    if (beats_.size() < pulse.beat) beats_.push_back({pulse.onset, pulse.end, pulse.end, k});
    Beat& beat = beats_.back();
    beat.end = std::max(beat.end, pulse.end);
    beat.busy_until = beat.end;
  }
}

std::vector<std::size_t> WaveTracker::stimuli_of(Wave beat) const {
  std::vector<std::size_t> stimuli;
  for (std::size_t k = beats_[beat - 1].first_pulse;
       k < pulses_.size() && pulses_[k].onset == onset_step(beat); ++k)
    stimuli.push_back(pulses_[k].stimulus);
  return stimuli;
}

bool WaveTracker::excites(Wave beat, std::size_t stimulus, const Index& at, double step) const {
  return (step - beats_[beat - 1].end) * dt_ <= latency_ms &&
         solver_.medium().coverage(stimulus, at) > 0;
}

bool WaveTracker::stimulated(Wave beat, const Index& at, double time_ms) const {
  const std::vector<std::size_t> stimuli = stimuli_of(beat);
  return std::any_of(stimuli.begin(), stimuli.end(),
                     [&](std::size_t s) { return excites(beat, s, at, time_ms / dt_); });
}

bool WaveTracker::clamped(const Index& at) const {
  const std::vector<Stimulus>& stimuli = solver_.problem().stimuli;
  for (std::size_t s = 0; s < stimuli.size(); ++s)
    if (stimuli[s].clamp && solver_.medium().coverage(s, at) > 0) return true;
  return false;
}

Wave WaveTracker::begin_beat() {
  if (begun_ == beats() || beats_[begun_].onset >= solver_.steps() + 1) return 0;
  const Beat& beat = beats_[begun_++];
  for (std::size_t k = beat.first_pulse; k < pulses_.size() && pulses_[k].onset == beat.onset; ++k)
    if (pulses_[k].can_excite) latest_pulse_[pulses_[k].stimulus] = begun_;
  return begun_;
}

void WaveTracker::observe(const std::function<void(const Activation&)>& report) {
  const double *V = solver_.V(), *V_before = solver_.V_before();
  const std::size_t nodes = marks_.size();
  const auto glance = [&](std::size_t begin, std::size_t end, std::size_t /*part*/) {
    vectorised(solver_.machine().isa, [=, crossed = crossed_.data(), level = level_] {
      for (std::size_t c = begin; c < end; ++c) {
        const std::size_t first = c * chunk_nodes, count = std::min(chunk_nodes, nodes - first);
        crossed[c] = any_rises_through(V_before + first, V + first, count, level);
      }
    });
  };
  solver_.team().share(crossed_.size(), solver_.machine().grain(4096 / chunk_nodes), glance);
  for (std::size_t c = 0; c < crossed_.size(); ++c) {
    if (!crossed_[c]) continue;
    for (std::size_t node = c * chunk_nodes; node < std::min((c + 1) * chunk_nodes, nodes); ++node)
      if (V[node] >= level_ && V_before[node] < level_)
        rising_.push_back(static_cast<std::uint32_t>(node));
  }
  // One of them can be the cause of another, so the order must be that of time, not of the grid.
  const auto order = [this](std::uint32_t node) {
    return std::pair(span(node).time_at(level_), node);
  };
  std::sort(rising_.begin(), rising_.end(),
            [&](std::uint32_t a, std::uint32_t b) { return order(a) < order(b); });
  for (const std::uint32_t node : rising_) activate(node, report);
  rising_.clear();
  // A pulse can take V down and up again between two reviews.
  if (begun_ > 0 && solver_.steps() <= end_step(begun_)) review();
  if (ms_since(doubtful_step_) <= latency_ms) look_for_firing();
}

void WaveTracker::activate(std::size_t node, const std::function<void(const Activation&)>& report) {
  if (!network_.is_tissue(node) || spent_[node]) return;
  Mark& mark = marks_[node];
  const double time_ms = span(node).time_at(level_);
  Wave wave = cause_of(node);
  if (wave == 0) {
    if (mark.wave != 0 && ms_since(mark.step) <= latency_ms) return;  // The end of a notch.
    if (spontaneous_ == 0) first_spontaneous_ms_ = time_ms;
    wave = first_spontaneous_wave + spontaneous_;
    ++spontaneous_;
  }
  const auto step = static_cast<std::uint32_t>(solver_.steps());
  const Activation activation{node, time_ms, wave, mark.wave};
  if (activation.again() && mark.step > timed_from_) mark.cycle = step - mark.step;
  mark.wave = wave;
  mark.step = step;
  spent_[node] = level_ > recovered_;
  if (wave <= beats()) {
    Beat& beat = beats_[wave - 1];
    beat.busy_until = std::max<double>(beat.busy_until, step);
    if (!beat.fired) doubtful_step_ = step;
  } else {
    spontaneous_step_ = step;
  }
  report(activation);
}

// The cause is the latest pulse or activation at the node's neighbours. If there is none, the
// search widens ring by ring through depolarised tissue, which a wave may have crossed below the
// level.
Wave WaveTracker::cause_of(std::size_t node) {
  const Mark own = marks_[node];
  Wave cause = 0;
  double latest = -infinity;
  const auto visit = [&](std::size_t other) {
    if (visited_[other]) return;
    visited_[other] = true;
    queue_.push_back(static_cast<std::uint32_t>(other));
    if (const Wave beat = pulse_on(other, own); beat != 0 && onset_step(beat) > latest) {
      cause = beat;
      latest = onset_step(beat);
    }
    // An activation in this same step is more likely a sibling than a cause, so it ranks last.
    const Mark& mark = marks_[other];
    const double rank = mark.step == solver_.steps() ? -1.0 : mark.step;
    // Of two waves that came in one step, the later beat wins, on whichever side it lies.
    if (std::pair(rank, mark.wave) > std::pair(latest, cause) && can_cause(other, own)) {
      cause = mark.wave;
      latest = rank;
    }
  };
  visit(node);
  network_.for_neighbours(node, visit);
  for (std::size_t next = 1; cause == 0 && next < queue_.size();)
    for (const std::size_t ring_end = queue_.size(); next < ring_end; ++next) {
      const double V = solver_.V_before()[queue_[next]];
      if (V < level_ && V > recovered_ - passage_mV) network_.for_neighbours(queue_[next], visit);
    }
  for (const std::size_t other : queue_) visited_[other] = false;
  queue_.clear();
  return cause;
}

// A neighbour that activated soon after the node's own last activation was only downstream of it.
bool WaveTracker::can_cause(std::size_t other, const Mark& own) const {
  const Mark& mark = marks_[other];
  const double age = ms_since(mark.step), own_age = own.wave == 0 ? infinity : ms_since(own.step);
  return mark.wave != 0 && !ended(mark.wave) && 2 * age < own_age &&
         (age <= latency_ms || solver_.V()[other] >= recovered_) &&
         (mark.wave != own.wave || own_age - age >= shortest_cycle_ms);
}

// A pulse activates a node only once, however long it lasts.
Wave WaveTracker::pulse_on(std::size_t node, const Mark& own) const {
  Wave latest = 0;
  for (std::size_t s = 0; s < latest_pulse_.size(); ++s) {
    const Wave beat = latest_pulse_[s];
    if (beat > latest && own.step <= onset_step(beat) && !ended(beat) &&
        excites(beat, s, network_.index(node), 1.0 * solver_.steps()))
      latest = beat;
  }
  return latest;
}

void WaveTracker::look_for_firing() {
  bool doubtful = false;
  for (std::size_t node = 0; node < marks_.size(); ++node) {
    const Wave wave = marks_[node].wave;
    if (wave == 0 || fired(wave) || ended(wave)) continue;
    if (solver_.V()[node] > solver_.V_before()[node] &&
        -node_currents_.ionic_current(network_.index(node)) >= firing_slope) {
      beats_[wave - 1].fired = true;
      still_after_ = std::min(still_after_, wave - 1);
    } else {
      doubtful = true;
    }
  }
  if (!doubtful) doubtful_step_ = -infinity;
}

void WaveTracker::review() {
  if (level_ <= recovered_) return;
  for (std::size_t node = 0; node < spent_.size(); ++node)
    if (solver_.V()[node] < recovered_) spent_[node] = false;
}

void WaveTracker::note_stillness() {
  still_after_ = begun_;
  spontaneous_step_ = -infinity;
}

bool WaveTracker::spontaneous_ended() const {
  return ms_since(spontaneous_step_) > longest_halt_ms;
}

double WaveTracker::idle_ms(Wave beat) const { return ms_since(beats_[beat - 1].busy_until); }

// A slow upstroke may begin above the level, where it does not disturb the stillness.
bool WaveTracker::ended(Wave beat) const {
  if (beat > begun_) return false;
  if (!fired(beat)) return idle_ms(beat) > latency_ms;
  return beat <= still_after_ || idle_ms(beat) > longest_halt_ms;
}

double WaveTracker::cycle_length_ms() const {
  std::vector<std::uint32_t> order;
  double half = 0;
  for (std::uint32_t node = 0; node < marks_.size(); ++node) {
    if (marks_[node].cycle == 0) continue;
    order.push_back(node);
    half += network_.copies(node) / 2;
  }
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return marks_[a].cycle < marks_[b].cycle; });
  for (const std::size_t node : order) {
    half -= network_.copies(node);
    if (half <= 0) return from_steps(marks_[node].cycle, dt_);
  }
  return no_value;
}

void WaveTracker::exchange(Archive& archive) {
  archive(begun_, still_after_, spontaneous_, first_spontaneous_ms_, timed_from_, doubtful_step_,
          latest_pulse_, spontaneous_step_);
  Archive::require(begun_ <= beats());
  for (Wave k = 0; k < begun_; ++k) archive(beats_[k].busy_until, beats_[k].fired);
  exchange_marks(archive);
}

void WaveTracker::exchange_marks(Archive& archive) {
  Archive::require(still_after_ <= begun_ && begun_ <= beats());
  for (const Wave beat : latest_pulse_) Archive::require(beat <= begun_);
  for (std::size_t node = 0; node < marks_.size(); ++node) {
    bool spent = spent_[node];
    archive(marks_[node].wave, marks_[node].step, marks_[node].cycle, spent);
    spent_[node] = spent;
  }
}

}  // namespace fibrowave
