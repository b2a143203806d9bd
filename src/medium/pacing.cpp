#include "medium/pacing.hpp"

namespace fibrowave {
namespace {

using Waveform = std::vector<std::array<double, 2>>;

/// The first point after time t, but neither the first point of all nor the end.
Waveform::const_iterator point_after(const Waveform& points, double t) {
  return std::partition_point(points.begin() + 1, points.end() - 1,
                              [t](const auto& point) { return point[0] <= t; });
}

/// The value at time t of the line that ends at `to`; beyond its ends the line is flat.
double on_line(Waveform::const_iterator to, double t) {
  const auto [t0, y0] = *(to - 1);
  const auto [t1, y1] = *to;
  return t >= t1 ? y1 : t <= t0 ? y0 : y0 + (y1 - y0) * (t - t0) / (t1 - t0);
}

double waveform_integral(const Waveform& points, double from, double until) {
  double sum = 0;
  for (auto to = point_after(points, from); to != points.end() && from < until; ++to) {
    const double end = std::min(until, (*to)[0]);
    sum += (end - from) * on_line(to, (from + end) / 2);
    from = end;
  }
  return sum;
}

}  // namespace

double PulseTrain::first_unfinished(double step) const {
  const double last_begun = std::floor((step * dt_ - stimulus_.start_ms) / stimulus_.period_ms);
  double pulse = limited(last_begun - 1, 0, stimulus_.beats - 1);
  while (pulse < stimulus_.beats && onset(pulse) + length_ <= step) ++pulse;
  return pulse;
}

double PulseTrain::next_step(double step) const {
  const double pulse = first_unfinished(step);
  return pulse < stimulus_.beats ? std::max(step, std::floor(onset(pulse))) : infinity;
}

double PulseTrain::current(double step) const {
  if (stimulus_.clamp) return 0;
  double pA = 0;
  for (double pulse = first_unfinished(step); pulse < stimulus_.beats && onset(pulse) < step + 1;
       ++pulse) {
    const double start = onset(pulse), from = std::max(step, start),
                 until = std::min(step + 1, start + length_);
    if (stimulus_.waveform.empty())
      pA += (until - from) * stimulus_.amplitude_pA;
    else
      pA +=
          waveform_integral(stimulus_.waveform, (from - start) * dt_, (until - start) * dt_) / dt_;
  }
  return pA / 100;
}

double PulseTrain::held_mV(double step, double fraction) const {
  if (!stimulus_.clamp) return no_value;
  const double pulse = first_unfinished(step + 0.5);
  if (pulse >= stimulus_.beats || onset(pulse) > step + 0.5) return no_value;
  if (stimulus_.waveform.empty()) return stimulus_.clamp_mV;
  // A jump at the very end of the step belongs to the next one.
  const double since = step + fraction - onset(pulse);
  return on_line(point_after(stimulus_.waveform, (since - 0x1p-20) * dt_), since * dt_);
}

Pacing::Pacing(const Problem& problem, const Medium& medium) : medium_(medium) {
  trains_.reserve(problem.stimuli.size());
  for (const Stimulus& stimulus : problem.stimuli) trains_.emplace_back(stimulus, problem.dt_ms);
}

double Pacing::next_step(double step) const {
  double next = infinity;
  for (const PulseTrain& train : trains_) next = std::min(next, train.next_step(step));
  return next;
}

double Pacing::current(double step, const Index& at) const {
  double sum = 0;
  for (std::size_t s = 0; s < trains_.size(); ++s)
    sum += trains_[s].current(step) * medium_.coverage(s, at);
  return sum;
}

double Pacing::held_mV(double step, double fraction, const Index& at) const {
  for (std::size_t s = trains_.size(); s-- > 0;)
    if (const double V = trains_[s].held_mV(step, fraction);
        !std::isnan(V) && medium_.coverage(s, at) > 0)
      return V;
  return no_value;
}

}  // namespace fibrowave
