#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "tuned/limits.hpp"

#include "cell/block_model.hpp"
#include "cell/catalogue.hpp"
#include "medium/patterns.hpp"
#include "numerics/elementary.hpp"

namespace fibrowave {
namespace {

/// The fastest decay, in 1/ms, of a variable that `method` advances explicitly.
double fastest_decay(const std::shared_ptr<const CellModel>& model, Reaction method) {
  const CellModel& cell = *model;
  // Only of a built-in model do we know that it holds far from its rest.
  const bool built_in = BlockModel::cast(model) != nullptr;
  const std::vector<double> rest = cell.initial_state();
  const std::size_t ungated = rest.size() - cell.gates();
  double fastest = 0;
  // Channels are quickest at the ends of an action potential's range.
  for (const double V : {rest[0] - 2, rest[0], -95.0, 60.0}) {
    std::vector<double> y = rest;
    y[0] = V;
    const std::vector<double> slope = cell.derivatives(y);
    for (std::size_t i = 0; i < y.size(); ++i) {
      if (i < ungated && V != rest[0] && (i == 0 || !built_in)) continue;
      if (i >= ungated && (method != Reaction::rk4 || V == -95)) continue;
      std::vector<double> moved = y;
      moved[i] += 1e-6 * (std::fabs(y[i]) + 1e-6);
      fastest = std::max(fastest, (slope[i] - cell.derivatives(moved)[i]) / (moved[i] - y[i]));
    }
  }
  return fastest;
}

}  // namespace

double stable_step_ms(const Problem& problem) {
  if (problem.reaction == Reaction::irk4) return infinity;
  double decay = fastest_decay(problem.myocyte, problem.reaction);
  if (problem.remodelled_myocyte)
    decay = std::max(decay, fastest_decay(problem.remodelled_myocyte, problem.reaction));
  if (const double count = largest_value(problem.fibroblast_count); count > 0) {
    const double gap = problem.gap_nS * (count / problem.myocyte_pF + 1 / problem.fibroblast_pF);
    decay = std::max(decay, gap + fastest_decay(fibroblast_of(problem), problem.reaction));
  }
  // The steppers' intervals of stability are 2.785 and 1.
  return (problem.reaction == Reaction::rk4 ? 2.7 : 0.8) / decay;
}

StepLimits step_limits(const Problem& problem) {
  if (!problem.shortcuts || problem.reaction != Reaction::fast) return {};
  const auto level_within = [&](double ms) {
    constexpr std::size_t most_levels = 20;
    std::size_t level = 0;
    while (level < most_levels && steps_of_level(level + 1) <= in_steps(ms, problem.dt_ms)) ++level;
    return level;
  };
  const double quiet_ms = problem.quiet_step_ms;
  // A quiet step below the default shortens all long steps alike, so that their error converges.
  const double strictness = std::min(quiet_ms / 0.2, 1.0);
  StepLimits limits;
  double longest_ms = std::min(8 * quiet_ms, stable_step_ms(problem));
  for (const auto& cell : {problem.myocyte, problem.fibroblast}) {
    const auto model = BlockModel::cast(cell);
    for (std::size_t i = 0; model && i < model->ungated(); ++i)
      longest_ms = std::min(longest_ms, model->row(i).longest_step_ms * strictness);
  }
  limits.top_level = level_within(longest_ms);
  limits.watch_level = level_within(quiet_ms);
  limits.move_mV = 0.4 * strictness;
  limits.error_mV[0] = 0.004 * square(strictness);
  // An error in Vf reaches the myocyte as a charge, so it counts less if the fibroblasts are few.
  const double fibroblasts_pF = largest_value(problem.fibroblast_count) * problem.fibroblast_pF;
  const double weight = limited(2 * fibroblasts_pF / problem.myocyte_pF, 0.25, 1);
  limits.error_mV[1] = limits.error_mV[0] / weight;
  limits.error = 0.003 * square(strictness);
  return limits;
}

}  // namespace fibrowave
