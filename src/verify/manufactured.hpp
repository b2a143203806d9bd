// Exact solutions for media that the problem of Pathmanathan and Gray does not cover.
#pragma once

#include "fibrowave/problem.hpp"

namespace fibrowave {

struct ExactCase {
  Problem problem;
  std::function<double(const Point&)> V_at_1;  ///< The solution at t = 1.
};

/// Fibres at 30 degrees, or turning from 20 to 70 degrees across the square.
ExactCase oblique_fibres_case(bool turning);
/// A conductivity that varies smoothly along both axes, by a factor of 3.
ExactCase graded_conductivity_case();

}  // namespace fibrowave
