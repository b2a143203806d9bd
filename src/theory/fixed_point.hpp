// Fixed points of a map that is costly to evaluate, and their stability.
#pragma once

#include <optional>

#include "theory/trajectory.hpp"

namespace fibrowave::theory {

/// Takes and gives variables of size about 1. It gives nothing outside its domain.
using Map = std::function<std::optional<State>(const State&)>;
using Jacobian = std::vector<State>;

/// By differences, which are taken backwards where the domain ends.
Jacobian differentiate(const Map& map, const State& x);

/// Broyden's method from x, with the estimate M of the map's derivative. It gives a point that the
/// map moves by less than `tolerance`, stable or not, or nothing once it stops making progress. On
/// success, `learnt` gets the improved estimate.
std::optional<State> find_fixed_point(const Map& map, State x, Jacobian M, double tolerance = 1e-7,
                                      Jacobian* learnt = nullptr);

/// a + share (b - a).
State on_line(const State& a, const State& b, double share);

/// Continuation: moves a parameter from `from` towards `to` for as long as `attempt` finds a
/// solution, and halves the stride when it does not. Returns the last value that had one.
double continue_towards(double from, double to, double stride, double least_stride,
                        const std::function<bool(double)>& attempt);

/// The size of the largest eigenvalue.
double spectral_radius(const Jacobian& M);

}  // namespace fibrowave::theory
