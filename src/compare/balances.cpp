// The potential and each concentration change by a sum of currents, so if their current c is k_c
// times ours, then at every state and in every such column
//
//   theirs - ours = the sum over c of (k_c - 1) (the part of c in ours).
//
// That is linear in the k_c. The currents follow different courses from state to state, and enter
// different columns, which is what tells them apart.
#include "compare/balances.hpp"

#include <algorithm>
#include <set>

#include "compare/one_column.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace fibrowave {
namespace {

constexpr std::size_t most_fitted_states = 300, most_alternatives = 6;

bool any_part(const std::vector<double>& parts) {
  return std::any_of(parts.begin(), parts.end(), [](double part) { return part != 0; });
}

}  // namespace

Balances::Balances(const Evidence& evidence, double share) : evidence_(evidence) {
  const std::size_t states = evidence.states.size();
  std::set<std::size_t> rows;
  for (std::size_t i = 0; i < std::min(states, most_fitted_states); ++i)
    rows.insert(i * states / std::min(states, most_fitted_states));
  for (std::size_t k = 0; k < evidence.columns.size(); ++k) {
    const Observed& column = evidence.columns[k];
    if (column.kind != Observed::balance && column.kind != Observed::current) continue;
    fitted_.push_back(k);
    std::vector<std::size_t> apart = column.rows_apart(share);
    std::stable_sort(apart.begin(), apart.end(), [&](std::size_t a, std::size_t b) {
      return std::fabs(column.misfit(a, share)) > std::fabs(column.misfit(b, share));
    });
    apart.resize(std::min<std::size_t>(apart.size(), 5));
    rows.insert(apart.begin(), apart.end());
  }
  rows_.assign(rows.begin(), rows.end());

  for (std::size_t c = 0; c < evidence.cell->currents().size(); ++c) {
    const auto without = evidence.cell_with(evidence.model->parameters[c].name, 0);
    auto& part = part_.emplace_back(evidence.columns.size());
    for (const std::size_t row : rows_) {
      const std::vector<double> rest = evidence.outputs_at(*without, row);
      for (std::size_t k = 0; k < part.size(); ++k)
        part[k].push_back(evidence.columns[k].ours[row] - rest[evidence.columns[k].output]);
    }
  }
}

std::vector<Balances::Cause> Balances::causes() const {
  std::vector<Cause> list;
  for (std::size_t c = 0; c < part_.size(); ++c) list.push_back({c, every});
  for (const std::size_t k : fitted_) {
    // A current that shows in this column alone is already in the list.
    const auto shows_elsewhere = [&](std::size_t c) {
      return std::any_of(fitted_.begin(), fitted_.end(), [&](std::size_t other) {
        return other != k && any_part(part_[c][other]);
      });
    };
    const Observed& column = evidence_.columns[k];
    if (column.kind == Observed::balance
            ? part_.size() > 1
            : shows_elsewhere(column.output - evidence_.model->variables.size()))
      list.push_back({every, k});
    for (std::size_t c = 0; c < part_.size() && column.kind == Observed::balance; ++c)
      if (any_part(part_[c][k]) && shows_elsewhere(c)) list.push_back({c, k});
  }
  return list;
}

std::string Balances::subject(const Cause& cause) const {
  if (cause.current == every)
    return "the column " + evidence_.columns[cause.column].name + " alone";
  const std::string& current = evidence_.cell->currents()[cause.current].name;
  return cause.column == every
             ? current
             : "the term of " + current + " in " + evidence_.columns[cause.column].name;
}

Misfits Balances::in_tolerances(
    double share, const std::function<double(std::size_t, std::size_t)>& value) const {
  Misfits list;
  for (std::size_t i = 0; i < rows_.size(); ++i)
    for (const std::size_t k : fitted_)
      list.push_back(value(k, i) / evidence_.columns[k].tolerance(rows_[i], share));
  return list;
}

Misfits Balances::misfits(double share) const {
  return in_tolerances(share, [&](std::size_t k, std::size_t i) {
    return evidence_.columns[k].theirs[rows_[i]] - evidence_.columns[k].ours[rows_[i]];
  });
}

Misfits Balances::effect(const Cause& cause, double share) const {
  return in_tolerances(share, [&](std::size_t k, std::size_t i) {
    if (cause.column != every && cause.column != k) return 0.0;
    return cause.current == every ? evidence_.columns[k].ours[rows_[i]]
                                  : part_[cause.current][k][i];
  });
}

Balances::Explanation Balances::explain(double share) const {
  const std::vector<Cause> list = causes();
  const Misfits left = misfits(share);
  std::vector<Misfits> effects(list.size());
  std::transform(list.begin(), list.end(), effects.begin(),
                 [&](const Cause& cause) { return effect(cause, share); });
  std::set<std::size_t> states_apart;
  for (std::size_t i = 0; i < left.size(); ++i)
    if (std::fabs(left[i]) > 1) states_apart.insert(i / fitted_.size());

  std::vector<LinearFit> fits = fits_of_one_or_two(left, effects);
  if (fits.empty()) {
    if (Explanation found = explain_by_parameter(share); !found.findings.empty()) return found;
    fits = fits_by_elimination(left, effects, part_.size());
  }
  // As many factors as states would fit anything, which would prove nothing.
  if (fits.empty() || states_apart.size() < fits[0].causes.size() + 1) return {};

  Explanation found{{}, std::vector<bool>(part_.size())};
  std::vector<std::string> alternatives;
  for (const LinearFit& fit : fits) {
    found.findings.clear();
    for (std::size_t i = 0; i < fit.causes.size(); ++i) {
      const Cause& cause = list[fit.causes[i]];
      if (cause.current != every) found.blamed[cause.current] = true;
      found.findings.push_back(
          subject(cause) + " " +
          factor_phrase(1 + fit.amounts[i], amount_uncertainty(effects, fit.causes, i)));
    }
    if (alternatives.size() < most_alternatives)
      alternatives.push_back(join(found.findings, ", and "));
  }
  if (fits.size() > most_alternatives)
    alternatives.push_back("one of " + std::to_string(fits.size() - most_alternatives) + " more");
  if (fits.size() > 1)
    found.findings = {
        "These states cannot tell the following causes apart; more varied states, or more columns, "
        "can. Either\n    " +
        join(alternatives, ", or\n    ")};
  for (std::string& finding : found.findings)
    finding = (finding[0] == 't' ? "T" + finding.substr(1) : finding) + ".";
  return found;
}

Balances::Explanation Balances::explain_by_parameter(double share) const {
  std::vector<ParameterRow> candidates = evidence_.model->outside;
  for (const ParameterRow& row : evidence_.model->parameters)
    if (!row.current) candidates.push_back(row);
  std::vector<std::string> fitting;
  for (const ParameterRow& parameter : candidates) {
    const auto misfits_at = [&](double value) {
      const auto variant = evidence_.cell_with(parameter.name, value);
      std::vector<std::vector<double>> ours(rows_.size());
      for (std::size_t i = 0; i < rows_.size(); ++i)
        ours[i] = evidence_.outputs_at(*variant, rows_[i]);
      return in_tolerances(share, [&](std::size_t k, std::size_t i) {
        return evidence_.columns[k].theirs[rows_[i]] - ours[i][evidence_.columns[k].output];
      });
    };
    const double ours = evidence_.value_of(parameter);
    if (const auto value = fit_parameter(misfits_at, ours, parameter.low, parameter.high))
      fitting.push_back(parameter.name + (" is " + format_rounded(*value, 5)) + ", where ours is " +
                        format_number(ours));
  }
  if (fitting.empty() || rows_.size() < 3) return {};
  return {{join(fitting, "; or, as these states cannot tell them apart, ") + "."},
          std::vector<bool>(part_.size(), true)};
}

std::vector<std::string> Balances::possible_currents(double share) const {
  const Misfits left = misfits(share);
  std::vector<std::pair<double, std::string>> possible;  // with the largest change that each needs
  for (std::size_t c = 0; c < part_.size(); ++c) {
    const Misfits all = effect({c, every}, share);
    double least = infinity, most = -infinity;
    bool agrees = true;
    for (std::size_t i = 0; i < rows_.size() && agrees; ++i) {
      const auto at_state = [&](const Misfits& list) {
        const auto first = list.begin() + static_cast<std::ptrdiff_t>(i * fitted_.size());
        return Misfits(first, first + static_cast<std::ptrdiff_t>(fitted_.size()));
      };
      if (fit_causes(at_state(left), {}, {}).agrees) continue;
      const LinearFit fit = fit_causes(at_state(left), {at_state(all)}, {0});
      agrees = fit.agrees;
      least = std::min(least, fit.amounts[0]), most = std::max(most, fit.amounts[0]);
    }
    if (agrees && least <= most)
      possible.emplace_back(std::max(-least, most),
                            evidence_.cell->currents()[c].name + ", by a factor from " +
                                format_rounded(1 + least) + " to " + format_rounded(1 + most));
  }
  std::sort(possible.begin(), possible.end());
  std::vector<std::string> lines(possible.size());
  for (std::size_t i = 0; i < lines.size(); ++i) lines[i] = possible[i].second;
  return lines;
}

std::vector<std::string> Balances::unseen_currents(double share) const {
  std::vector<std::string> names;
  for (std::size_t c = 0; c < part_.size(); ++c) {
    const Misfits whole = effect({c, every}, share);
    if (std::all_of(whole.begin(), whole.end(), [](double x) { return std::fabs(x) < 100; }))
      names.push_back(evidence_.cell->currents()[c].name);
  }
  return names;
}

bool Balances::follows_from(const std::vector<bool>& blamed, std::size_t column) const {
  for (std::size_t c = 0; c < blamed.size(); ++c)
    if (blamed[c] && any_part(part_[c][column])) return true;
  return false;
}

}  // namespace fibrowave
