// CRN98's gates u and v follow the flux Fn along sigmoids so steep that most states only tell on
// which side Fn lies. So each state gives a range for their Fn, and a cause must keep within all.
#include <algorithm>
#include <cmath>

#include "cell/crn98.hpp"
#include "compare/evidence.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"

namespace fibrowave {
namespace {

struct Range {
  double low = -infinity, high = infinity;

  void narrow(double from, double to) {
    low = std::max(low, from);
    high = std::min(high, to);
  }
  bool is_empty() const { return !(low <= high) || low == infinity || high == -infinity; }
};

/// The Fn at which a rising sigmoid has this value.
double Fn_at(double value, double half) {
  if (value < 1e-125) return -infinity;  // our exp ends there
  if (value >= 1) return infinity;
  return half + Crn98::Fn_width * math::log(value / (1 - value));
}

class TriggerFit {
 public:
  explicit TriggerFit(Evidence& evidence)
      : evidence_(evidence), u_(evidence.outputs[Crn98::u]), v_(evidence.outputs[Crn98::v]) {}

  void run() {
    if (!fit_factor({}, evidence_.share, false).is_empty()) {
      const Range unseen = fit_factor({Crn98::rel}, evidence_.share, false);
      if (!u_.theirs.empty() && (unseen.low < 0.9 || unseen.high > 1.1))
        evidence_.remarks.emplace_back(
            "An error of 10% would not show here in the term of I_rel in the trigger Fn.");
      return accept();
    }
    for (std::size_t row = 0; row < evidence_.states.size(); ++row) {
      const Crn98::Release gates = Crn98::release(part(all_, row));
      u_.ours[row] = (gates.u_steady - evidence_.states[row][Crn98::u]) / gates.tau_u;
      v_.ours[row] = (gates.v_steady - evidence_.states[row][Crn98::v]) * gates.rate_v;
    }
    if (u_.rows_apart(slight_share).empty() && v_.rows_apart(slight_share).empty()) return;
    if (!knows_currents()) {
      evidence_.remarks.emplace_back(
          "The differences in d_u and d_v may only follow from those in the currents.");
      return accept();
    }
    const bool u_has_factor = name_rate(u_), v_has_factor = name_rate(v_);
    if (u_has_factor || v_has_factor) return;
    for (std::size_t row = 0; row < evidence_.states.size(); ++row)
      if (their_Fn(row, slight_share, false).is_empty()) return;  // No Fn gives their values.
    evidence_.findings.push_back({describe(), 1});
    accept();
  }

 private:
  using Terms = std::vector<std::size_t>;

  void accept() {
    for (Observed* column : {&u_, &v_})
      if (!column->theirs.empty()) column->ours = column->theirs;
  }
  const Observed& current(std::size_t c) const {
    return evidence_.outputs[std::size(Crn98::variables) + c];
  }
  bool knows_currents() const {
    const auto is_given = [&](std::size_t c) { return !current(c).theirs.empty(); };
    const auto agrees = [&](std::size_t k) {
      return evidence_.outputs[k].rows_apart(slight_share).empty();
    };
    return ((is_given(Crn98::CaL) && is_given(Crn98::NaCa)) || agrees(Crn98::Vm)) &&
           (is_given(Crn98::rel) || agrees(Crn98::Carel));
  }
  static double weight(std::size_t c) {
    return Crn98::trigger(c == Crn98::rel, c == Crn98::CaL, c == Crn98::NaCa);
  }
  double part(const Terms& terms, std::size_t row) const {
    double sum = 0;
    for (const std::size_t c : terms) sum += weight(c) * evidence_.currents[row][c];
    return sum;
  }

  /// `deep` trusts u however small it is, as it may in a code that neither tabulates nor cuts it.
  Range their_Fn(std::size_t row, double share, bool deep) const {
    const double u = evidence_.states[row][Crn98::u], v = evidence_.states[row][Crn98::v];
    const Crn98::Release closed = Crn98::release(0), open = Crn98::release(2 * Crn98::Fn_u);
    Range Fn;
    if (!u_.theirs.empty()) {
      const double change = closed.tau_u * u_.theirs[row], steady = u + change;
      double error = closed.tau_u * u_.tolerance(row, share);
      if (deep) error = std::min(error, (1e-6 + evidence_.step_ms) * (u + std::fabs(change)));
      Fn.narrow(Fn_at(steady - error, Crn98::Fn_u), Fn_at(steady + error, Crn98::Fn_u));
      if (steady + error >= 0) Fn.high = std::max(Fn.high, deep ? -infinity : 0);
    }
    if (!v_.theirs.empty()) {
      // v has its shorter time constant wherever its steady value is not 0.
      const double tau = 1 / (Fn.high < Crn98::Fn_u / 2 ? closed : open).rate_v;
      const double one = v + v_.theirs[row] / closed.rate_v, other = v + tau * v_.theirs[row];
      const double error = tau * v_.tolerance(row, share);
      const double least = std::min(one, other) - error, most = std::max(one, other) + error;
      Fn.narrow(Fn_at(1 - most, Crn98::Fn_v), Fn_at(1 - least, Crn98::Fn_v));
    }
    return Fn;
  }

  /// The factors on these terms of Fn with which every state agrees.
  Range fit_factor(const Terms& terms, double share, bool deep) const {
    Range factor;
    for (std::size_t row = 0; row < evidence_.states.size(); ++row) {
      const Range Fn = their_Fn(row, share, deep);
      const double own = part(terms, row), rest = part(all_, row) - own;
      double error = 0;
      for (const std::size_t c : all_)
        error += std::fabs(weight(c)) * current(c).tolerance(row, share);
      if (deep) error = 1e-4 * Crn98::Fn_width;
      if (share >= slight_share) error += Crn98::Fn_width / 2;  // for a table of the sigmoids
      const double low = Fn.low - error - rest, high = Fn.high + error - rest;
      if (Fn.is_empty() || (own == 0 && (low > 0 || high < 0))) return {1, 0};
      if (own != 0) factor.narrow((own > 0 ? low : high) / own, (own > 0 ? high : low) / own);
    }
    return factor;
  }

  bool name_rate(Observed& column) {
    const std::vector<std::size_t> rows = evidence_.sample({column.output});
    const auto phrase = [&](double amount, double uncertainty, const Amounts&) {
      return "Gate " + column.name.substr(2) + ": its rate, 1/tau, " +
             factor_phrase(1 + amount, uncertainty);
    };
    const auto misfits_at = [&](const Amounts& amounts) {
      Misfits misfits;
      for (std::size_t i = 0; i < rows.size() && !column.theirs.empty(); ++i)
        misfits.push_back((column.theirs[rows[i]] - (1 + amounts[0]) * column.ours[rows[i]]) /
                          column.tolerance(rows[i], evidence_.share));
      return misfits;
    };
    // A factor near 0 is what a release that is never triggered looks like.
    const Explanation found =
        find_causes({{Cause::factor, -0.95, 1e4, 0.5, phrase}}, rows.size(), misfits_at);
    for (double& value : column.ours) value *= 1 + found.amounts[0];
    evidence_.findings.insert(evidence_.findings.end(), found.findings.begin(),
                              found.findings.end());
    return !found.findings.empty();
  }

  std::string describe() const {
    const std::pair<const char*, Terms> parts[] = {
        {"the term of I_rel", {Crn98::rel}},
        {"the part of the membrane currents", {Crn98::CaL, Crn98::NaCa}},
        {"the term of I_CaL", {Crn98::CaL}},
        {"the term of I_NaCa", {Crn98::NaCa}},
        {"the whole", all_}};
    const std::string start = "Fn, which triggers the gates u and v, differs";
    for (const auto& [share, deep] :
         {std::pair{evidence_.share, true}, {evidence_.share, false}, {slight_share, false}}) {
      std::vector<std::string> fitting;
      for (const auto& [name, terms] : parts) {
        const Range factor = fit_factor(terms, share, deep);
        if (factor.is_empty() || !(factor.high - factor.low < infinity)) continue;
        if (terms == all_ && !fitting.empty()) continue;
        fitting.push_back(name + (" " + factor_phrase((factor.low + factor.high) / 2,
                                                      (factor.high - factor.low) / 2)));
      }
      // With the room that tables need, another threshold could look the same.
      if (fitting.size() == 1)
        return start + (share == evidence_.share ? ": " : "; as far as tables allow, ") +
               fitting[0] + ".";
    }
    const std::vector<std::size_t> rows =
        (u_.rows_apart(slight_share).empty() ? v_ : u_).rows_apart(slight_share);
    return start + " " + evidence_.potentials(rows) + ", first at " + evidence_.places[rows[0]] +
           ".";
  }

  Evidence& evidence_;
  Observed &u_, &v_;
  const Terms all_ = {Crn98::rel, Crn98::CaL, Crn98::NaCa};
};

}  // namespace

bool follows_trigger(const Evidence& evidence, std::size_t variable) {
  return evidence.model->name == std::string(Crn98::name) &&
         (variable == Crn98::u || variable == Crn98::v);
}

void explain_trigger(Evidence& evidence) {
  if (follows_trigger(evidence, Crn98::u)) TriggerFit(evidence).run();
}

}  // namespace fibrowave
