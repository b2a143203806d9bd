// Judges the paper's claims, and judges them again under data/paper/alternatives.csv.
#pragma once

#include "paper/lab.hpp"

namespace fibrowave::paper {

/// The columns id, figure, claim, paper, measured, verdict, place and rule, for the claims about
/// one figure.
Table judge_claims(Lab& lab, const std::string& figure);

/// name, kind, change, settings, and 1 or 0 in on_discrepancies and on_all.
Table alternatives_list();
/// The kind of the alternative that was fitted to the paper. It never excuses or marks a verdict.
constexpr const char* calibrated_kind = "calibrated";

/// How far the alternatives are tried.
enum class Retrial {
  none,
  discrepancies,  ///< On the claims that are not reproduced, unless they are costly.
  full,           ///< Besides, those with `on_all` on every claim.
};

struct Alternatives {
  Retrial trial = Retrial::none;
  /// id, alternative, kind, measured, verdict: each claim under each alternative that was tried.
  Table findings;
  /// alternative, kind, change, settings, critical_count, shift.
  Table sensitivity;
};

/// `claims` come from `judge_claims`. Without `with_sensitivity` that table stays empty.
Alternatives try_alternatives(Lab& lab, const Table& claims, Retrial trial, bool with_sensitivity,
                              const StudyOptions& options);

/// The names of the alternatives that the full trial puts to every claim, less the calibrated one.
std::vector<std::string> open_choices();
/// The findings in which one of the `choices` gives a claim another verdict than its own.
Table changed_verdicts(const Table& findings, const std::vector<std::string>& choices,
                       const std::string& id, const std::string& verdict);

/// The barriers of Fig. 5 and uniform tissue at N = 10 and 11, with the lab's stepper and with the
/// paper's: case, stepper, propagated, reach_mm, cv_mm_per_ms.
Table compare_steppers(Lab& lab);

}  // namespace fibrowave::paper
