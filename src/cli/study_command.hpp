// What the commands sweep, threshold, merge and converge share.
#pragma once

#include "cli/arguments.hpp"
#include "study/study.hpp"

namespace fibrowave {

/// Gives the plan each option of a search that is on the command line.
Plan plan_with_search(const Arguments& arguments);

/// Runs the study as the options say, and reports it. Returns the exit status.
int run_study_command(const Study& study, const Arguments& arguments, const std::string& label);

/// Prints the table, and on standard error its notes. A search that found nothing is status 1, and
/// a failed case a RunError.
int report_study(const Study& study, const Findings& findings);

}  // namespace fibrowave
