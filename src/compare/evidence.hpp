// What diagnose works from: another code's derivatives and currents at its own states, and ours.
#pragma once

#include "cell/catalogue.hpp"
#include "formats/table.hpp"

namespace fibrowave {

/// One column of derivatives or currents. Each list has a value for each state.
struct Observed {
  /// A balance is the derivative of the potential or of a concentration: a sum of currents. A
  /// calcium gate is any other variable that is no gate of V alone.
  enum Kind { balance, gate, calcium_gate, current } kind;
  std::string name;
  std::size_t output;  ///< Its place in `outputs_at`.
  std::vector<double> theirs, ours;
  std::vector<double> rounding;  ///< How far the file's digits alone can move the two apart.
  std::vector<double> size;      ///< |theirs| + the sum of |y d(ours)/dy| over the variables y.

  /// `share` is the relative precision that is asked of both the state and the value.
  double tolerance(std::size_t row, double share) const {
    return rounding[row] + share * size[row];
  }
  /// The difference, in tolerances.
  double misfit(std::size_t row, double share) const {
    return (theirs[row] - ours[row]) / tolerance(row, share);
  }
  double worst_misfit(double share) const;
  std::vector<std::size_t> rows_apart(double share) const;
};

struct Evidence {
  const CatalogueEntry* model;
  CellParameters parameters;
  std::shared_ptr<const CellModel> cell;
  std::vector<std::vector<double>> states;
  std::vector<double> stimulus;     ///< In pA/pF, for each state.
  std::vector<std::string> places;  ///< "file:line", for each state.
  std::vector<Observed> columns;
  int digits;                         ///< The most significant digits that a value has.
  std::vector<std::string> readings;  ///< Columns that were renamed or left out.
  /// Wrong units and values that are no numbers. The columns have been mended for them.
  std::vector<std::string> findings;

  /// The derivative of each variable of `variant`, then each of its currents, at one of the states.
  std::vector<double> outputs_at(const CellModel& variant, std::size_t row) const;
  /// The model with one parameter changed.
  std::shared_ptr<const CellModel> cell_with(const std::string& parameter, double value) const;
  /// The value in use of one of the model's parameters or outside concentrations.
  double value_of(const ParameterRow& row) const;
  std::vector<std::size_t> all_rows() const;
  /// "with V from -20 to 10 mV".
  std::string potentials(const std::vector<std::size_t>& rows) const;
  /// "in 5 of 37 states, with V from -20 to 10 mV".
  std::string extent(const std::vector<std::size_t>& rows) const;
};

/// The built-in model that has the most of its variables among the table's columns.
const CatalogueEntry& model_of_table(const Table& table);

/// A state that is incomplete or impossible, or nothing to check, is an InputError. Currents in pA
/// are divided by `capacitance_pF`.
Evidence gather_evidence(Table table, const CatalogueEntry& model, const CellParameters& parameters,
                         double capacitance_pF);

/// Finds states, or whole groups of columns, that are in other units, and converts them.
void mend_units(Evidence& evidence);

}  // namespace fibrowave
