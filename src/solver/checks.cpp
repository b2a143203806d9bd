#include "solver/checks.hpp"

#include "cell/catalogue.hpp"
#include "fibrowave/error.hpp"
#include "medium/patterns.hpp"
#include "numerics/brief.hpp"
#include "numerics/elementary.hpp"
#include "tuned/diffusion.hpp"
#include "tuned/limits.hpp"

namespace fibrowave {
namespace {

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

double longest_step_ms(const Problem& problem) {
  if (problem.method == Method::tuned) return stable_step_ms(problem);
  // The plain solver takes its reaction in two half steps.
  return problem.reaction == Reaction::rk4 ? 2 * stable_step_ms(problem) : infinity;
}

const Problem& check_steps(const Problem& problem) {
  for (const Stimulus& stimulus : problem.stimuli) {
    check_waveform(stimulus);
    if (stimulus.clamp && in_steps(stimulus.duration_ms, problem.dt_ms) < 1)
      throw InputError("a clamp of " + brief(stimulus.duration_ms) + " ms is shorter than dt_ms");
  }
  if (const double limit = longest_step_ms(problem); problem.dt_ms > limit)
    throw InputError("dt_ms = " + brief(problem.dt_ms) + " is unstable for " +
                     (problem.reaction == Reaction::rk4 ? "rk4" : "fast") +
                     " with these cells; use dt_ms = " + brief(two_digits(limit)) +
                     " or less, or the stepper irk4");
  if (problem.method == Method::tuned) check_diffusion_step(problem);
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

double bytes_per_node(const Problem& problem) {
  const bool coupled = largest_value(problem.fibroblast_count) > 0;
  if (problem.method == Method::plain)
    return 8.0 *
           (problem.myocyte->variables().size() + problem.fibroblast->variables().size() + 70);
  const auto rows = [](const CellModel& cell) {
    return 2 * cell.variables().size() - cell.gates();
  };
  const double other_rows = 11;  // count, stimulus, order, four vectors of V, and the observers
  return 8 * (rows(*problem.myocyte) + (coupled ? rows(*problem.fibroblast) : 0) + other_rows) +
         diffusion_bytes_per_node(problem);
}

}  // namespace fibrowave
