// Recomputes the paper's figures, audits its claims, and writes the report.
#pragma once

#include "study/study.hpp"

namespace fibrowave {

struct Reproduction {
  Table claims;         ///< claims.csv.
  std::string summary;  ///< The tally, and what produced it.
};

/// `parts` are the ids of figures, "sensitivity" and "irk4"; none means all, but for "irk4" only
/// if `full`. Parts that the folder already holds stay in the report. `changes` are assignments
/// that apply to every experiment. `full` tries every claim under the alternatives.
Reproduction reproduce_paper(const std::vector<std::string>& parts,
                             const std::vector<std::string>& changes, const std::string& folder,
                             const StudyOptions& options, bool full = false);

}  // namespace fibrowave
