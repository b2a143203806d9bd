// The steps that the tuned methods can take.
#pragma once

#include <cstddef>
#include <cstdint>

#include "medium/check.hpp"

namespace fibrowave {

/// The longest step at which the problem's reaction stepper is stable around rest.
double stable_step_ms(const Problem& problem);

/// A step at this level is so many steps of dt.
constexpr std::int64_t steps_of_level(std::size_t level) { return std::int64_t{1} << level; }

/// What a long step of the membrane must keep to.
struct StepLimits {
  std::size_t top_level = 0;    ///< 0 if there are no long steps.
  std::size_t watch_level = 0;  ///< A block looks out for a front once in each step of this level.
  double move_mV = 0;           ///< The most that V may move in a step.
  double error_mV[2] = {};      ///< The most that the estimated error of V, and of Vf, may be.
  double error = 0;             ///< The same for other variables, as a fraction of their size.
};
StepLimits step_limits(const Problem& problem);

}  // namespace fibrowave
