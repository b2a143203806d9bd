// Judges the paper's claims, and tries the alternatives of data/paper/alternatives.csv.
#pragma once

#include "paper/lab.hpp"

namespace fibrowave::paper {

/// The columns of claims.csv, then place and rule, for the claims about one figure.
Table judge_claims(Lab& lab, const std::string& figure);

struct Alternatives {
  /// id, alternative, kind, measured, verdict: each of the `doubtful` claims under each
  /// alternative.
  Table causes;
  /// alternative, kind, change, settings, critical_count, shift.
  Table sensitivity;
};

/// `doubtful` holds ids of claims. Without `with_sensitivity` that table stays empty.
Alternatives try_alternatives(Lab& lab, const std::vector<std::string>& doubtful,
                              bool with_sensitivity, const StudyOptions& options);

/// Which alternatives give a claim a better verdict than its own, in words.
std::string cause_text(const Table& causes, const std::string& id, const std::string& verdict);

}  // namespace fibrowave::paper
