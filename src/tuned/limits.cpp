#include "tuned/limits.hpp"

#include "cell/catalogue.hpp"
#include "fibrowave/error.hpp"
#include "medium/patterns.hpp"
#include "numerics/brief.hpp"
#include "numerics/elementary.hpp"
#include "tuned/diffusion.hpp"
#include "tuned/stepper.hpp"

namespace fibrowave {
namespace {

/// The fastest decay, in 1/ms, of a variable that `method` advances explicitly.
double fastest_decay(const CellModel& cell, Reaction method) {
  const std::vector<double> rest = cell.initial_state();
  const std::size_t ungated = rest.size() - cell.gates();
  double fastest = 0;
  // Gates are quickest at the ends of an action potential's range.
  for (const double V : {rest[0] - 2, rest[0], 60.0}) {
    std::vector<double> y = rest;
    y[0] = V;
    const std::vector<double> slope = cell.derivatives(y);
    for (std::size_t i = 0; i < y.size(); ++i) {
      if (i < ungated ? V != rest[0] : method != Reaction::rk4) continue;
      std::vector<double> moved = y;
      moved[i] += 1e-6 * (std::fabs(y[i]) + 1e-6);
      fastest = std::max(fastest, (slope[i] - cell.derivatives(moved)[i]) / (moved[i] - y[i]));
    }
  }
  return fastest;
}

/// x rounded down to two significant digits.
double two_digits(double x) {
  double scale = 1;
  while (x > 0 && x * scale < 10) scale *= 10;
  return std::floor(x * scale) / scale;
}

void check_waveform(const Stimulus& stimulus) {
  const double limit = stimulus.clamp ? largest_potential : 1e6;
  const auto& points = stimulus.waveform;
  bool valid = !stimulus.clamp || std::fabs(stimulus.clamp_mV) <= limit;
  for (const auto& point : points) valid = valid && std::fabs(point[1]) <= limit;
  if (!valid) throw InputError("a clamp or a waveform has a value beyond +-" + brief(limit));
  for (std::size_t i = 1; i < points.size(); ++i) valid = valid && points[i][0] >= points[i - 1][0];
  if (!points.empty() && !(valid && points[0][0] == 0 && points.back()[0] == stimulus.duration_ms))
    throw InputError("the times of a waveform must run in order from 0 to its duration_ms");
}

}  // namespace

double stable_step_ms(const Problem& problem) {
  if (problem.reaction == Reaction::irk4) return infinity;
  double decay = fastest_decay(*problem.myocyte, problem.reaction);
  if (problem.remodelled_myocyte)
    decay = std::max(decay, fastest_decay(*problem.remodelled_myocyte, problem.reaction));
  if (const double count = largest_value(problem.fibroblast_count); count > 0) {
    const double gap = problem.gap_nS * (count / problem.myocyte_pF + 1 / problem.fibroblast_pF);
    decay = std::max(decay, gap + fastest_decay(*fibroblast_of(problem), problem.reaction));
  }
  // The steppers' intervals of stability are 2.785 and 1.
  return (problem.reaction == Reaction::rk4 ? 2.7 : 0.8) / decay;
}

const Problem& check_steps(const Problem& problem) {
  for (const Stimulus& stimulus : problem.stimuli) {
    check_waveform(stimulus);
    if (stimulus.clamp && in_steps(stimulus.duration_ms, problem.dt_ms) < 1)
      throw InputError("a clamp of " + brief(stimulus.duration_ms) + " ms is shorter than dt_ms");
  }
  if (problem.method == Method::plain) return problem;
  if (const double limit = stable_step_ms(problem); problem.dt_ms > limit)
    throw InputError("dt_ms = " + brief(problem.dt_ms) + " is unstable for " +
                     (problem.reaction == Reaction::rk4 ? "rk4" : "fast") +
                     " with these cells; use dt_ms = " + brief(two_digits(limit)) +
                     " or less, or the stepper irk4");
  check_diffusion_step(problem);
  return problem;
}

std::optional<std::string> doubt_of_step(double dt_ms, double jump_mV) {
  constexpr double doubtful_jump_mV = 15, safe_jump_mV = 5;
  if (jump_mV <= doubtful_jump_mV) return std::nullopt;
  return "dt_ms = " + brief(dt_ms) + " is too long for the upstroke: V moved by " +
         brief(std::round(jump_mV)) +
         " mV in one step, so speeds and peaks may be wrong; use dt_ms = " +
         brief(two_digits(dt_ms * safe_jump_mV / jump_mV)) + " or less";
}

// The foot of a front passes each slope long before threshold. The bound on the error catches the
// calcium release of CRN98, whose gates turn stiff while V is calm.
std::vector<StepLength> step_lengths(const Problem& problem) {
  std::vector<StepLength> lengths = {{1, infinity, infinity, false}};
  if (!problem.shortcuts || problem.reaction != Reaction::fast) return lengths;
  const auto whole_steps = [&](double ms) {
    return static_cast<std::int64_t>(in_steps(ms, problem.dt_ms));
  };
  const double stable = stable_step_ms(problem);
  const std::int64_t quiet = whole_steps(std::min(problem.quiet_step_ms, stable / 2));
  if (quiet < 2) return lengths;
  std::int64_t slow = quiet / 5;
  while (slow > 1 && quiet % slow != 0) --slow;
  const std::int64_t resting =
      whole_steps(std::min(4 * problem.quiet_step_ms, 0.6 * stable)) / quiet * quiet;
  if (slow > 1) lengths.push_back({slow, 10, 0.02, false});
  lengths.push_back({quiet, 1, 0.02, true});
  if (resting > quiet) lengths.push_back({resting, 0.5, 0.002, true});
  return lengths;
}

double bytes_per_node(const Problem& problem) {
  if (problem.method == Method::plain) return 3000;
  const auto rows = [](const CellModel& cell) {
    return 2 * cell.variables().size() - cell.gates();
  };
  const bool coupled = largest_value(problem.fibroblast_count) > 0;
  const double other_rows = 10;  // the count, the stimulus, four vectors of V, and the observers
  return 8 * (rows(*problem.myocyte) + (coupled ? rows(*problem.fibroblast) : 0) + other_rows) +
         diffusion_bytes_per_node(problem);
}

}  // namespace fibrowave
