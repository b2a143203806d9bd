// The tables and the picture of `converge`.
#pragma once

#include "plot/plot.hpp"
#include "study/converge.hpp"

namespace fibrowave {

/// quantity, value (at the steps that were given, or the coarsest level), limit, error, order,
/// note.
Table converge_table(const std::vector<Refinement>& refinements);

/// A panel for each quantity that changes with the steps.
Plot converge_plot(const std::vector<Refinement>& refinements);

}  // namespace fibrowave
