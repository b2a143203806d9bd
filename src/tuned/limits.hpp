// The steps that the tuned methods can take, and the memory that they need.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "medium/check.hpp"

namespace fibrowave {

/// Throws InputError if dt is too long for the chosen methods; returns its argument.
const Problem& check_steps(const Problem& problem);

/// The longest step at which the problem's reaction stepper is stable around rest.
double stable_step_ms(const Problem& problem);

/// A run fails once the membrane's own currents have moved V by more than this in a single step.
constexpr double fatal_jump_mV = 50;
/// A sentence if such a jump shows that dt is too long for the upstroke.
std::optional<std::string> doubt_of_step(double dt_ms, double jump_mV);

/// A step that the membrane of a block can take.
struct StepLength {
  std::int64_t steps;  ///< Of dt. Each length is a multiple of the one before it.
  double slope;        ///< The fastest change of V, in mV/ms, at which it is taken.
  double error;        ///< The share of any variable that its estimated error may reach.
  bool quiet;          ///< Whether V is calm in it, so that no front is near.
};
/// The single step, and then the long ones that the problem allows.
std::vector<StepLength> step_lengths(const Problem& problem);

/// An upper estimate of the memory that a run needs for each solved node.
double bytes_per_node(const Problem& problem);

}  // namespace fibrowave
