// The vocabulary in which the models are written.
//
// A model is a struct with tables `variables` and `parameters`, enums that name their rows, and one
// function template that holds all its equations:
//
//   template <bool of_V, class Cell> void equations(const Cell& cell) const;
//
// `cell` is an Evaluation, and says where the inputs are and where the results go. What depends on
// V alone stands under `if constexpr (of_V)`, and reaches the rest only as a gate or a factor, so
// that a stepper can tabulate it. The function is compiled once for each use, and the compiler
// drops what that use does not keep.
#pragma once

#include <array>
#include <cstddef>

#include "numerics/elementary.hpp"

namespace fibrowave {

/// Potentials stay within this many mV of zero, or the run has failed.
constexpr double largest_potential = 200;

/// The potential comes first, and the gates last.
struct VariableRow {
  const char* name;
  double initial;
  /// The size below which the variable stops mattering, for steppers that choose their own steps.
  /// The potential and the gates need none.
  double error_scale = 0;
  /// Multiplies the relative error that such a stepper allows it. Above 1 for a gate that closes
  /// through many decades, because the estimate of the error is then too cautious.
  double leniency = 1;
  /// Bounds its steps, for a variable that can magnify an error too small to be seen in one step.
  double longest_step_ms = infinity;
  /// If not 0, the variable acts only in a product with the square of this other one, and
  /// `error_scale` is a size of that product.
  std::size_t partner = 0;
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

/// The capacitance that a cell has in the coupling, unless a setting gives it another.
constexpr ParameterRow capacitance_row(double pF) {
  return {"capacitance_pF", pF, 0.1, 1000, "capacitance of one cell"};
}

/// The concentrations outside the cell, in mM.
struct Outside {
  double K, Na, Ca;
};

/// dy/dt = rate (steady - y).
struct Gate {
  double steady, rate;
};

/// As the least steady value, this keeps a closing gate out of the subnormal numbers, on which
/// processors are slow.
constexpr double gate_floor = 1e-60;

FIBROWAVE_INLINE Gate from_alpha_beta(double alpha, double beta) {
  return {alpha / (alpha + beta), alpha + beta};
}

/// The slope of a variable that pulls itself back faster than a step can follow, with that rate:
/// about -d(slope)/d(variable), in 1/ms. A stepper may use it; to all others this is the slope.
struct Stiff {
  double slope, decay;
  FIBROWAVE_INLINE operator double() const { return slope; }
};

template <class State, class Gates, class Factors, class Currents, class Slopes>
struct Evaluation {
  State y;           ///< y[variable] is the state.
  double I_stim;     ///< In pA/pF.
  Gates gate;        ///< gate(variable, Gate) takes a gate's steady value and rate.
  Factors factor;    ///< factor[row] is written under `of_V`, and read anywhere.
  Currents current;  ///< current(row, value) takes a current or flux, and returns its value.
  Slopes dy;         ///< dy[variable] takes the slope of a variable that is no gate.
  /// What an exp or log of the state must give.
  static constexpr math::Digits digits = math::Digits::all;
};
template <class State, class Gates, class Factors, class Currents, class Slopes>
Evaluation(State, double, Gates, Factors, Currents, Slopes)
    -> Evaluation<State, Gates, Factors, Currents, Slopes>;

/// A model with its published parameters.
template <class Model>
Model as_published() {
  std::array<double, std::size(Model::parameters)> values{};
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = Model::parameters[i].value;
  return Model{values, Model::published_outside};
}

/// A model's header ends by taking a free place, below 64, in the program's list of models. The
/// first myocyte and the first fibroblast of that list are the defaults.
template <int place>
struct Listed {
  using Model = void;
};
template <class Equations>
struct AsMyocyte {
  using Model = Equations;
  static constexpr bool fibroblast = false;
};
template <class Equations>
struct AsFibroblast {
  using Model = Equations;
  static constexpr bool fibroblast = true;
};

}  // namespace fibrowave
