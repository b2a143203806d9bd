// Recomputes the paper's figures, audits its claims, and writes the report.
#pragma once

#include "study/study.hpp"

namespace fibrowave {

/// `parts` are "fig02" to "fig14", "beyond" and "sensitivity"; none means all. Parts that the
/// folder already holds stay in the report. `changes` are assignments that apply to every
/// experiment. Returns claims.csv.
Table reproduce_paper(const std::vector<std::string>& parts,
                      const std::vector<std::string>& changes, const std::string& folder,
                      const StudyOptions& options);

}  // namespace fibrowave
