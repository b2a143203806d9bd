// Wrong units, which would otherwise make every column differ and hide all else.
#include <algorithm>

#include "compare/evidence.hpp"
#include "compare/units.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace fibrowave {
namespace {

double median_of(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values.empty() ? no_value : values[values.size() / 2];
}

/// For each column, the median of their value over ours.
std::vector<double> median_ratios(const Evidence& evidence) {
  std::vector<std::vector<double>> ratios(evidence.columns.size());
  for (std::size_t row = 0; row < evidence.states.size(); row += 1 + evidence.states.size() / 500) {
    const std::vector<double> ours = evidence.outputs_at(*evidence.cell, row);
    for (std::size_t k = 0; k < ratios.size(); ++k) {
      const double ratio = evidence.columns[k].theirs[row] / ours[evidence.columns[k].output];
      if (std::isfinite(ratio) && ratio != 0) ratios[k].push_back(ratio);
    }
  }
  std::vector<double> medians(ratios.size());
  std::transform(ratios.begin(), ratios.end(), medians.begin(), median_of);
  return medians;
}

/// Divides the columns whose names match by a factor that nearly all of them share.
void mend_group(Evidence& evidence, const std::vector<double>& ratios, const std::string& start,
                const std::string& end, const std::string& group, const std::string& advice) {
  std::vector<Observed*> members;
  std::vector<double> factors;
  for (std::size_t k = 0; k < ratios.size(); ++k) {
    if (!starts_with(evidence.columns[k].name, start) || !ends_with(evidence.columns[k].name, end))
      continue;
    members.push_back(&evidence.columns[k]);
    if (!std::isnan(ratios[k])) factors.push_back(ratios[k]);
  }
  const double factor = parse_number(format_rounded(median_of(factors), 3)).value_or(no_value);
  const auto sharing = std::count_if(factors.begin(), factors.end(), [&](double other) {
    return std::fabs(other / factor - 1) < 0.01;
  });
  if (sharing < 2 || sharing < 0.75 * factors.size() || std::fabs(factor - 1) < 0.2) return;
  for (Observed* column : members)
    for (double& value : column->theirs) value /= factor;
  evidence.findings.push_back("All " + group + " are " + format_number(factor) + " times ours. " +
                              advice);
}

void mend_groups(Evidence& evidence) {
  const std::vector<double> ratios = median_ratios(evidence);
  mend_group(evidence, ratios, "d_", "", "derivatives", "Our unit of time is the ms.");
  mend_group(evidence, ratios, "I_", "_pF", "membrane currents",
             "Ours are in pA/pF, and positive when outward.");
  mend_group(evidence, ratios, "I_", "_ms", "fluxes", "Ours are in mM/ms.");
}

/// How far the columns are from ours, apart from the factors of whole groups: 0 to 1 for each.
double distance_from_ours(Evidence evidence) {
  mend_groups(evidence);
  double sum = 0;
  for (const double ratio : median_ratios(evidence))
    sum += std::isnan(ratio) ? 1 : std::fabs(ratio - 1) / (std::fabs(ratio) + 1);
  return sum;
}

/// The unit that the size of a variable suggests, if that is not ours.
std::string suspected_unit(const Evidence& evidence, std::size_t i) {
  const VariableRow& variable = evidence.model->variables[i];
  double least = infinity, most = 0;
  for (const std::vector<double>& y : evidence.states)
    least = std::min(least, y[i]), most = std::max(most, std::fabs(y[i]));
  if (i == 0) return most < 0.5 ? "V" : "";
  if (!ends_with(variable.name, "_mM")) return "";
  const double ratio = least / variable.initial;
  return ratio > 3e4 ? "nM" : ratio > 30 ? "uM" : ratio < 0.03 ? "M" : "";
}

}  // namespace

void mend_units(Evidence& evidence) {
  for (std::size_t i = 0; i < evidence.model->variables.size(); ++i) {
    const std::string name = evidence.model->variables[i].name, ours = split_column_name(name).unit;
    const std::string unit = suspected_unit(evidence, i);
    const std::optional<int> decades = decades_between(unit, ours);
    if (!decades) continue;
    Evidence converted = evidence;
    for (std::vector<double>& y : converted.states) y[i] = times_power_of_ten(y[i], *decades);
    for (Observed& column : converted.columns)
      if (column.output == i)
        for (double& value : column.theirs) value = times_power_of_ten(value, *decades);
    if (!(distance_from_ours(converted) < distance_from_ours(evidence))) continue;
    evidence = std::move(converted);
    evidence.findings.push_back(name + " is in " + unit + ", where ours is in " + ours +
                                ". If that is meant, say so with --columns " + name + "=" + name +
                                ":" + unit + ", and likewise for its derivative.");
  }
  mend_groups(evidence);
}

}  // namespace fibrowave
