// The steps of a diagnosis, each in a file of its own:
//
//   evidence, evidence_units  read the other code's values, mend wrong units and compute ours;
//   balances                  fit factors to all the currents at once, with the help of `fitting`;
//   one_column                explain what is left column by column, above all each gate.
//
// This file takes them in that order, and then describes the differences that have no cause yet.
#include "compare/diagnose.hpp"

#include <algorithm>

#include "compare/balances.hpp"
#include "compare/one_column.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "settings/cell_settings.hpp"

namespace fibrowave {
namespace {

class Diagnostician {
 public:
  Diagnostician(const Evidence& evidence, double share, Diagnosis& diagnosis)
      : evidence_(evidence),
        balances_(evidence, share),
        diagnosis_(diagnosis),
        shares_{share},
        blamed_(evidence.cell->currents().size()) {
    for (const double looser : {1e-7, 1e-6, 1e-5, 1e-4})
      if (looser > share) shares_.push_back(looser);
    for (const Observed& column : evidence.columns)
      if (!column.rows_apart(share).empty()) open_.push_back(&column);
  }

  /// Each step takes the columns that it accounts for out of `open_`.
  void run() {
    explain_balances();
    for (const Observed::Kind kind :
         {Observed::current, Observed::balance, Observed::gate, Observed::calcium_gate})
      explain_each(kind);
    const double share = set_aside_slight_differences();
    describe(take(Observed::current), share);
    set_aside_consequences();
    const std::vector<const Observed*> balances = take(Observed::balance);
    describe(balances, share);
    if (!balances.empty()) suggest_currents(share, balances[0]->output == 0);
    describe(open_, share);
    if (const std::vector<std::string> unseen = balances_.unseen_currents(shares_[0]);
        !unseen.empty())
      diagnosis_.remarks.push_back("An error of 1% would not show here in " + join(unseen, ", ") +
                                   ".");
  }

 private:
  /// Removes columns from those that are still to be explained, and returns them.
  std::vector<const Observed*> take_if(const std::function<bool(const Observed&)>& wanted) {
    const auto first = std::stable_partition(
        open_.begin(), open_.end(), [&](const Observed* column) { return !wanted(*column); });
    std::vector<const Observed*> taken(first, open_.end());
    open_.erase(first, open_.end());
    return taken;
  }
  std::vector<const Observed*> take(Observed::Kind kind) {
    return take_if([&](const Observed& column) { return column.kind == kind; });
  }
  static std::string names_of(const std::vector<const Observed*>& columns) {
    std::vector<std::string> names(columns.size());
    for (std::size_t k = 0; k < names.size(); ++k) names[k] = columns[k]->name;
    return join(names, ", ");
  }

  void add(const std::string& finding, const Observed& column) {
    diagnosis_.findings.push_back(finding);
    if (column.kind == Observed::current)
      blamed_[column.output - evidence_.model->variables.size()] = true;
  }

  void describe(const std::vector<const Observed*>& columns, double share) {
    for (const Observed* column : columns)
      add(describe_difference(evidence_, *column, share), *column);
  }

  /// Small differences, such as other digits of F, spoil an exact fit. So a cause is sought at ever
  /// looser precision, as long as the difference stands well clear of that.
  bool at_some_precision(const std::vector<const Observed*>& columns,
                         const std::function<bool(double)>& explains) {
    for (const double share : shares_) {
      double worst = 0;
      for (const Observed* column : columns) worst = std::max(worst, column->worst_misfit(share));
      if (worst <= (share == shares_[0] ? 1 : 10)) break;
      if (!explains(share)) continue;
      if (share != shares_[0])
        diagnosis_.findings.back() +=
            " That leaves differences below " + format_number(share) + " of the values.";
      return true;
    }
    return false;
  }

  void explain_balances() {
    const auto is_fitted = [](const Observed& column) {
      return column.kind == Observed::balance || column.kind == Observed::current;
    };
    std::vector<const Observed*> columns;
    std::copy_if(open_.begin(), open_.end(), std::back_inserter(columns),
                 [&](const Observed* column) { return is_fitted(*column); });
    const auto explains = [&](double share) {
      const Balances::Explanation found = balances_.explain(share);
      diagnosis_.findings.insert(diagnosis_.findings.end(), found.findings.begin(),
                                 found.findings.end());
      if (!found.findings.empty()) blamed_ = found.blamed;
      return !found.findings.empty();
    };
    if (at_some_precision(columns, explains)) take_if(is_fitted);
  }

  void explain_each(Observed::Kind kind) {
    take_if([&](const Observed& column) {
      return column.kind == kind && at_some_precision({&column}, [&](double share) {
               std::string finding = explain_by_factor(evidence_, column, share);
               if (finding.empty()) finding = explain_by_shift(evidence_, column, share);
               if (!finding.empty()) add(finding, column);
               return !finding.empty();
             });
    });
  }

  /// Returns the precision at which those columns agree.
  double set_aside_slight_differences() {
    const auto slight = take_if([&](const Observed& column) {
      return column.rows_apart(shares_.back()).empty() &&
             !(column.kind == Observed::calcium_gate && follows(column));
    });
    double share = shares_[0];
    for (const Observed* column : slight)
      for (std::size_t i = 0; !column->rows_apart(share).empty(); ++i)
        share = std::max(share, shares_[i]);
    if (!slight.empty())
      diagnosis_.findings.push_back("Slight differences remain in " + names_of(slight) +
                                    ". Tables, single precision or other digits of a constant "
                                    "cause such differences; --rel " +
                                    format_number(share) + " accepts them.");
    return share;
  }

  /// Whether a current that has been blamed has an effect on the column.
  bool follows(const Observed& column) const {
    return balances_.follows_from(blamed_,
                                  static_cast<std::size_t>(&column - evidence_.columns.data()));
  }

  void set_aside_consequences() {
    const auto following = take_if([&](const Observed& column) { return follows(column); });
    if (!following.empty())
      diagnosis_.remarks.push_back("The differences in " + names_of(following) +
                                   " may only follow from that; mend it and look again.");
  }

  void suggest_currents(double share, bool potential_differs) {
    const std::vector<std::string> possible = balances_.possible_currents(share);
    std::string& finding = diagnosis_.findings.back();
    finding += "\n  No constant factor accounts for that, or too few states show it.";
    if (!possible.empty())
      finding +=
          "\n  A wrong formula for one of these would; add columns of currents to tell which:\n   "
          " " +
          join(possible, "\n    ");
    const bool has_stimulus = std::any_of(evidence_.stimulus.begin(), evidence_.stimulus.end(),
                                          [](double I) { return I != 0; });
    if (potential_differs && !has_stimulus)
      diagnosis_.remarks.emplace_back(
          "If a stimulus was on, give it as a column I_stim_pA_per_pF. The cell must have no gap "
          "current or diffusion.");
  }

  const Evidence& evidence_;
  const Balances balances_;
  Diagnosis& diagnosis_;
  std::vector<double> shares_;  // the precision that was asked, then looser ones
  std::vector<bool> blamed_;    // for each current
  std::vector<const Observed*> open_;
};

}  // namespace

Diagnosis diagnose(const Table& table, const Settings& settings, const DiagnoseOptions& options) {
  const CatalogueEntry& model =
      options.model.empty() ? model_of_table(table) : catalogue_entry(options.model);
  const Evidence evidence = gather_evidence(table, model, cell_parameters(settings, model),
                                            capacitance_of(settings, model));

  Diagnosis diagnosis{"", evidence.findings, evidence.readings};
  diagnosis.heading = table.source + " against " + model.name + ": " +
                      std::to_string(evidence.columns.size()) + " columns of up to " +
                      std::to_string(evidence.digits) + " digits at " +
                      std::to_string(evidence.states.size()) + " states, " +
                      evidence.potentials(evidence.all_rows()) + "\n";
  Diagnostician(evidence, options.share, diagnosis).run();

  std::vector<std::string> unchecked;
  for (std::size_t i = 0; i < model.variables.size(); ++i)
    if (std::none_of(evidence.columns.begin(), evidence.columns.end(),
                     [&](const Observed& column) { return column.output == i; }))
      unchecked.emplace_back(model.variables[i].name);
  if (unchecked.size() == model.variables.size()) unchecked = {"any variable"};
  if (!unchecked.empty())
    diagnosis.remarks.push_back("The file has no derivative of " + join(unchecked, ", ") +
                                ", so those equations were not checked.");
  return diagnosis;
}

std::string Diagnosis::report() const {
  std::string text = heading + "\n";
  for (const std::string& finding : findings) text += "- " + finding + "\n";
  if (!findings.empty()) text += "\n";
  for (const std::string& remark : remarks) text += remark + "\n";
  return text + (passed() ? "PASS: every value agrees with ours\n"
                          : "FAIL: this model differs from ours\n");
}

}  // namespace fibrowave
