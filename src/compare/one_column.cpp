#include "compare/one_column.hpp"

#include <algorithm>

#include "compare/fitting.hpp"
#include "compare/units.hpp"
#include "formats/number.hpp"

namespace fibrowave {
namespace {

/// What a column is about: "Gate m", "I_K1" or "d_V_mV".
std::string subject_of(const Observed& column) {
  if (column.kind == Observed::current) return split_column_name(column.name).stem;
  return column.kind == Observed::balance ? column.name : "Gate " + column.name.substr(2);
}

}  // namespace

std::string factor_phrase(double factor, double uncertainty) {
  const auto is_about = [&](double value) {
    return std::fabs(factor - value) < std::max(3 * uncertainty, 1e-6 * std::fabs(value));
  };
  const bool sharp = uncertainty < 0.01 * std::fabs(factor - 1);
  if (sharp && (is_about(0) || std::fabs(factor) < 1e-13)) return "is missing: it is 0 times ours";
  std::string text = format_rounded(factor, 3);
  if (factor > 0.5 && factor < 10) {
    // Three digits of what differs from 1, and two decimals at least.
    text = format_rounded(1 + parse_number(format_rounded(factor - 1, 3)).value_or(0), 14);
    if (text.size() < 4) text = format_fixed(factor, 2);
  }
  text = "is " + text + (sharp ? "" : " +- " + format_rounded(uncertainty, 1)) + " times ours";
  if (sharp && is_about(-1)) return "has the wrong sign: it " + text;
  for (const double unit : {1e-6, 1e-3, 1e-2, 1e2, 1e3, 1e6})
    if (sharp && is_about(unit)) return text + ", which looks like a wrong unit";
  return text;
}

std::string explain_by_factor(const Evidence& evidence, const Observed& column, double share) {
  const std::vector<std::size_t> apart = column.rows_apart(share);
  const std::vector<std::size_t> all = evidence.all_rows();
  for (const std::vector<std::size_t>& rows : {all, apart}) {
    Misfits misfits, effect;
    for (const std::size_t row : rows) {
      misfits.push_back(column.misfit(row, share));
      effect.push_back(column.ours[row] / column.tolerance(row, share));
    }
    const LinearFit fit = fit_causes(misfits, {effect}, {0});
    if (!fit.agrees || apart.size() < 3) continue;
    const bool is_gate = column.kind == Observed::gate || column.kind == Observed::calcium_gate;
    return subject_of(column) + (is_gate ? ": its rate, 1/tau, " : " ") +
           factor_phrase(1 + fit.amounts[0], amount_uncertainty({effect}, {0}, 0)) +
           (rows == all ? "" : ", but only " + evidence.extent(apart)) + ".";
  }
  return "";
}

std::string explain_by_shift(const Evidence& evidence, const Observed& column, double share) {
  const CellModel& cell = *evidence.cell;
  if (column.kind != Observed::gate || column.rows_apart(share).size() < 3) return "";
  const std::size_t g = column.output + cell.gates() - cell.variables().size();
  std::vector<double> steady(cell.gates()), rate(cell.gates()), factor(cell.factors());
  const auto gate_at = [&](double V) {
    cell.voltage_terms(V, steady.data(), rate.data(), factor.data());
    return Gate{steady[g], rate[g]};
  };
  for (const bool rate_too : {false, true}) {
    const auto misfits_at = [&](double shift) {
      Misfits misfits;
      for (std::size_t row = 0; row < evidence.states.size(); ++row) {
        const std::vector<double>& y = evidence.states[row];
        const Gate moved = gate_at(y[0] - shift);
        const double slope =
            (rate_too ? moved : gate_at(y[0])).rate * (moved.steady - y[column.output]);
        misfits.push_back((column.theirs[row] - slope) / column.tolerance(row, share));
      }
      return misfits;
    };
    if (const std::optional<double> shift = fit_parameter(misfits_at, 0, -50, 50))
      return subject_of(column) +
             (rate_too ? ": its steady value and its rate lie " : ": its steady value lies ") +
             format_rounded(std::fabs(*shift), 3) + " mV further " + (*shift > 0 ? "up" : "down") +
             " the axis of V than ours.";
  }
  return "";
}

std::string describe_difference(const Evidence& evidence, const Observed& column, double share) {
  const std::vector<std::size_t> rows = column.rows_apart(share);
  const std::size_t worst =
      *std::max_element(rows.begin(), rows.end(), [&](std::size_t a, std::size_t b) {
        return std::fabs(column.misfit(a, share)) < std::fabs(column.misfit(b, share));
      });
  return subject_of(column) + " differs " + evidence.extent(rows) + ". At " +
         evidence.places[worst] + ", where V is " + format_rounded(evidence.states[worst][0]) +
         " mV, " + column.name + " is " + format_rounded(column.theirs[worst], 7) +
         " and ours is " + format_rounded(column.ours[worst], 7) + ".";
}

}  // namespace fibrowave
