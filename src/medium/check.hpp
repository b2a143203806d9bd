// Everything that can be wrong with a problem, found before any work starts.
#pragma once

#include "medium/grid.hpp"

namespace fibrowave {

/// Limits far above real use.
constexpr double most_nodes = 5e8, most_steps = 2e9, most_beats = 1e6;

/// The grid of a problem. Throws InputError if dx does not fit it, or it is too large.
Grid grid_of(const Problem& problem);

/// Throws InputError with the cause; returns its argument.
const Problem& check_problem(const Problem& problem);

/// The longest step at which the problem's reaction stepper is stable around rest.
double stable_step_ms(const Problem& problem);

/// Substeps that explicit diffusion takes in each step; always odd.
double diffusion_substeps(const Problem& problem);

/// An upper estimate of the memory that a run needs for each solved node.
double bytes_per_node(const Problem& problem);

}  // namespace fibrowave
