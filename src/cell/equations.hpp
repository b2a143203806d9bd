// The vocabulary in which the models are written.
//
// A model is a struct with tables `variables` and `parameters`, enums that name their rows, and one
// function template that holds all its equations:
//
//   template <bool of_V, class Cell> void equations(const Cell& cell) const;
//
// `cell` is an Evaluation, and says where the inputs are and where the results go. What depends on
// V alone stands under `if constexpr (of_V)`, and reaches the rest only as a gate or a factor, so
// that a stepper can tabulate it. compiled.hpp compiles the function once for each use, and the
// compiler drops what that use does not keep.
#pragma once

#include <array>
#include <cstddef>

#include "numerics/elementary.hpp"

namespace fibrowave {

struct VariableRow {
  const char* name;
  double initial;
};

struct ParameterRow {
  const char* name;
  double value, low, high;
  const char* help;
  /// The current or flux that is proportional to this parameter, if any, and its unit. Such rows
  /// come first, so that one index serves both.
  const char *current = nullptr, *unit = "pA_per_pF";
};

/// The multiplier of a membrane current.
constexpr ParameterRow current_row(const char* name, const char* current) {
  return {name, 1, 0, 100, current, current};
}

/// The multiplier of a flux inside the cell.
constexpr ParameterRow flux_row(const char* name, const char* flux) {
  return {name, 1, 0, 100, flux, flux, "mM_per_ms"};
}

/// The concentrations outside the cell, in mM.
struct Outside {
  double K, Na, Ca;
};

/// dy/dt = rate (steady - y).
struct Gate {
  double steady, rate;
};

FIBROWAVE_INLINE Gate from_alpha_beta(double alpha, double beta) {
  return {alpha / (alpha + beta), alpha + beta};
}

template <class State, class Gates, class Factors, class Currents, class Slopes>
struct Evaluation {
  State y;           ///< y[variable] is the state.
  double I_stim;     ///< In pA/pF.
  Gates gate;        ///< gate(variable, Gate) takes a gate's steady value and rate.
  Factors factor;    ///< factor[row] is written under `of_V`, and read anywhere.
  Currents current;  ///< current(row, value) takes a current or flux, and returns its value.
  Slopes dy;         ///< dy[variable] takes the slope of a variable that is no gate.
};
template <class State, class Gates, class Factors, class Currents, class Slopes>
Evaluation(State, double, Gates, Factors, Currents, Slopes)
    -> Evaluation<State, Gates, Factors, Currents, Slopes>;

}  // namespace fibrowave
