// The steps that the tuned methods can take, and the memory that they need.
#pragma once

#include <cstdint>

#include "medium/check.hpp"

namespace fibrowave {

/// Throws InputError if dt is too long for the chosen methods; returns its argument.
const Problem& check_steps(const Problem& problem);

/// The longest step at which the problem's reaction stepper is stable around rest.
double stable_step_ms(const Problem& problem);

/// The steps that a block's membrane can take, in steps of dt: 1, and then the long ones.
std::vector<std::int64_t> step_lengths(const Problem& problem);

/// An upper estimate of the memory that a run needs for each solved node.
double bytes_per_node(const Problem& problem);

}  // namespace fibrowave
