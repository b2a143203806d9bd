#include "compare/evidence.hpp"

#include <algorithm>
#include <numeric>

#include "cell/results.hpp"
#include "compare/foreign_table.hpp"
#include "compare/units.hpp"
#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace fibrowave {
namespace {

const std::string stimulus_column = "I_stim_pA_per_pF";

/// Unlike Table::find_column, this tells the potential V from the gate v.
std::optional<std::size_t> exact_column(const Table& table, const std::string& name) {
  const auto found = std::find(table.columns.begin(), table.columns.end(), name);
  if (found == table.columns.end()) return std::nullopt;
  return found - table.columns.begin();
}

/// The model's variables under the names of the table. A fibroblast's may start with "fib_".
std::vector<std::string> adopt_model_names(Table& table, const CatalogueEntry& model,
                                           std::vector<std::string> names, double capacitance_pF) {
  for (const VariableRow& variable : model.variables) names.emplace_back(variable.name);
  std::vector<std::string> prefixed = table.columns;
  const bool has_both_cells =
      model.fibroblast &&
      std::any_of(prefixed.begin(), prefixed.end(), [](const std::string& name) {
        return starts_with(name, "fib_") || starts_with(name, "p1_fib_");
      });
  if (has_both_cells)
    for (std::string& name : table.columns)
      name = name.find("fib_") == std::string::npos ? name + " of the myocyte"
                                                    : replace_all(name, "fib_", "");
  return adopt_names(table, names, capacitance_pF);
}

/// The digits that a file prints, as far as its numbers show them.
struct Digits {
  int significant = 1, decimals = 0;

  void take(double x) {
    if (x == 0 || !std::isfinite(x)) return;
    // Fifteen digits hide the rounding of a conversion between units.
    const std::vector<std::string> parts = split(format_rounded(std::fabs(x), 15), 'e');
    const std::string figures = replace_all(parts[0], ".", "");
    const std::size_t first = figures.find_first_not_of('0'), last = figures.find_last_not_of('0');
    const int count = static_cast<int>(last - first) + 1;
    significant = std::max(significant, count);
    decimals = std::max(decimals, count - 1 - decade_of(x));
  }
  /// One unit of the last digit of x.
  double unit_of(double x) const {
    return times_power_of_ten(
        1, std::max(x == 0 ? -decimals : decade_of(x) + 1 - significant, -decimals));
  }
  static int decade_of(double x) {
    return static_cast<int>(
        std::floor(math::log(std::max(std::fabs(x), 1e-300)) / math::log(10) + 1e-12));
  }
};

void read_states(Evidence& evidence, const Table& table) {
  std::vector<std::string> lacking;
  for (const VariableRow& variable : evidence.model->variables)
    if (!exact_column(table, variable.name)) lacking.emplace_back(variable.name);
  if (!lacking.empty())
    throw InputError(table.source + " lacks " + join(lacking, ", ") + " of the state of " +
                     evidence.model->name +
                     "; rename columns with --columns THEIRS=OURS, or choose another model with "
                     "myocyte.model or fibroblast.model");
  if (table.rows.empty()) throw InputError(table.source + " has no rows");
  const auto finite = [&](std::size_t row, const std::string& name) {
    const double value = table.number(row, name);
    if (!std::isfinite(value))
      throw InputError(table.where(row) + ": " + name + " must be a finite number");
    return value;
  };
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    std::vector<double>& y = evidence.states.emplace_back();
    for (const VariableRow& variable : evidence.model->variables) {
      y.push_back(finite(row, variable.name));
      if (ends_with(variable.name, "_mM") && y.back() <= 0)
        throw InputError(table.where(row) + ": " + variable.name + " must be above 0");
    }
    evidence.stimulus.push_back(exact_column(table, stimulus_column) ? finite(row, stimulus_column)
                                                                     : 0);
    evidence.places.push_back(table.where(row));
  }
}

/// Every derivative and current of the model, as yet without values.
std::vector<Observed> possible_columns(const CellModel& cell) {
  const std::size_t variables = cell.variables().size();
  std::vector<Observed> columns;
  for (const std::string& name : derivative_and_current_names(cell)) {
    const std::size_t i = columns.size();
    const Observed::Kind kind = i >= variables                         ? Observed::current
                                : i + cell.gates() >= variables        ? Observed::gate
                                : split_column_name(name).unit.empty() ? Observed::calcium_gate
                                                                       : Observed::balance;
    columns.push_back({kind, name, i, {}, {}, {}, {}});
  }
  return columns;
}

/// Computes our values, and how far the rounding of each state can move them.
void evaluate_ours(Evidence& evidence) {
  Digits of_states, of_values;
  for (const std::vector<double>& y : evidence.states)
    for (const double value : y) of_states.take(value);
  for (const Observed& column : evidence.columns)
    for (const double value : column.theirs) of_values.take(value);
  // States with few digits were chosen by hand, and are exact.
  if (of_states.significant < 6)
    of_states.significant = std::max(of_states.significant, of_values.significant);
  of_states.decimals = of_values.decimals = std::max(of_states.decimals, of_values.decimals);
  evidence.digits = std::min(of_states.significant, of_values.significant);

  for (std::size_t row = 0; row < evidence.states.size(); ++row) {
    std::vector<double> y = evidence.states[row];
    const std::vector<double> ours = evidence.outputs_at(*evidence.cell, row);
    for (Observed& column : evidence.columns) {
      if (!std::isfinite(ours[column.output]))
        throw InputError(evidence.places[row] +
                         ": this state is beyond what the model can evaluate");
      const double theirs = std::isfinite(column.theirs[row]) ? column.theirs[row] : 0;
      column.ours.push_back(ours[column.output]);
      column.rounding.push_back(1e-14 + of_values.unit_of(theirs));
      column.size.push_back(std::fabs(theirs));
    }
    for (double& variable : y) {
      const double value = variable, unit = of_states.unit_of(value);
      const double step = std::max({1e-6 * std::fabs(value), unit, 1e-200});
      variable = value + step;
      const std::vector<double> moved =
          derivatives_and_currents(*evidence.cell, y, evidence.stimulus[row]);
      variable = value;
      for (Observed& column : evidence.columns) {
        const double slope = std::fabs(moved[column.output] - ours[column.output]) / step;
        column.rounding[row] += slope * unit;
        column.size[row] += slope * std::fabs(value);
      }
    }
  }
}

void report_missing_numbers(Evidence& evidence) {
  for (Observed& column : evidence.columns) {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < column.theirs.size(); ++row) {
      if (std::isfinite(column.theirs[row])) continue;
      rows.push_back(row);
      column.theirs[row] = column.ours[row];
    }
    if (!rows.empty())
      evidence.findings.push_back(column.name + " is not a finite number " + evidence.extent(rows) +
                                  ", first at " + evidence.places[rows[0]] +
                                  ". Look for 0/0 or an overflow.");
  }
}

}  // namespace

double Observed::worst_misfit(double share) const {
  double worst = 0;
  for (std::size_t row = 0; row < ours.size(); ++row)
    worst = std::max(worst, std::fabs(misfit(row, share)));
  return worst;
}

std::vector<std::size_t> Observed::rows_apart(double share) const {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < ours.size(); ++row)
    if (!(std::fabs(misfit(row, share)) <= 1)) rows.push_back(row);
  return rows;
}

std::vector<double> Evidence::outputs_at(const CellModel& variant, std::size_t row) const {
  return derivatives_and_currents(variant, states[row], stimulus[row]);
}

std::shared_ptr<const CellModel> Evidence::cell_with(const std::string& parameter,
                                                     double value) const {
  CellParameters changed = parameters;
  changed.emplace_back(parameter, value);
  return model->make(changed);
}

double Evidence::value_of(const ParameterRow& row) const {
  for (const auto& [name, value] : parameters)
    if (name == row.name) return value;
  return row.value;
}

std::vector<std::size_t> Evidence::all_rows() const {
  std::vector<std::size_t> rows(states.size());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

std::string Evidence::potentials(const std::vector<std::size_t>& rows) const {
  double low = infinity, high = -infinity;
  for (const std::size_t row : rows)
    low = std::min(low, states[row][0]), high = std::max(high, states[row][0]);
  const std::string from = format_rounded(low), to = format_rounded(high);
  return "with V " + (from == to ? "at " + from : "from " + from + " to " + to) + " mV";
}

std::string Evidence::extent(const std::vector<std::size_t>& rows) const {
  return "in " + std::to_string(rows.size()) + " of " + std::to_string(states.size()) +
         " states, " + potentials(rows);
}

const CatalogueEntry& model_of_table(const Table& table) {
  const CatalogueEntry* best = &cell_catalogue().front();
  double best_score = 0;
  for (const CatalogueEntry& model : cell_catalogue()) {
    Table header(table.columns);
    adopt_model_names(header, model, {}, 0);
    double found = 0;
    for (const VariableRow& variable : model.variables)
      found += exact_column(header, variable.name).has_value();
    // Of two that find as many, the one that lacks fewer wins. The passive cell has only a
    // potential, which every file has, so it must be asked for.
    const double score = found + found / model.variables.size() / 2;
    if (found > 1 && score > best_score) best = &model, best_score = score;
  }
  return *best;
}

Evidence gather_evidence(Table table, const CatalogueEntry& model, const CellParameters& parameters,
                         double capacitance_pF) {
  Evidence evidence{&model, parameters, model.make(parameters), {}, {}, {}, {}, 0, {}, {}};
  std::vector<Observed> possible = possible_columns(*evidence.cell);
  std::vector<std::string> names = {stimulus_column}, unknown;
  for (const Observed& column : possible) names.push_back(column.name);
  // A name that only lacks its unit needs no line of its own.
  for (const std::string& line : adopt_model_names(table, model, names, capacitance_pF))
    if (line.find(',') != std::string::npos) evidence.readings.push_back("Read " + line + ".");
  read_states(evidence, table);

  for (const VariableRow& variable : model.variables) names.emplace_back(variable.name);
  for (const std::string& name : table.columns)
    if (std::count(names.begin(), names.end(), name) == 0 && !ends_with(name, "_error") &&
        !ends_with(name, " of the myocyte") && name != "t_ms")
      unknown.push_back(name);
  if (!unknown.empty()) evidence.readings.push_back("Not used: " + join(unknown, ", ") + ".");
  for (Observed& column : possible) {
    const std::optional<std::size_t> k = exact_column(table, column.name);
    if (!k) continue;
    for (const TableRow& row : table.rows) column.theirs.push_back(row[*k].number);
    evidence.columns.push_back(std::move(column));
  }
  if (evidence.columns.empty())
    throw InputError(table.source + " has only states; add derivatives, such as " + names[1] +
                     ", or currents, such as " + names[model.variables.size() + 1]);
  mend_units(evidence);
  evaluate_ours(evidence);
  if (evidence.digits < 4)
    throw InputError(table.source + " has too few digits to judge; print 6 or more, and best 17");
  report_missing_numbers(evidence);
  return evidence;
}

}  // namespace fibrowave
