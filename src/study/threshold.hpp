// Bisection on one key, for the value at which the last beat stops propagating or a column of
// summary.csv reaches a target.
#pragma once

#include "study/study.hpp"

namespace fibrowave {

/// Takes "vary" (key=low:high) and "tolerance" from plan.threshold, and if they are there "target"
/// (column=value), "near" (where the first search starts) and "follow" (on or off).
Study threshold_study(const Plan& plan);

/// Returns threshold.csv: the swept keys, passes_at, blocks_at, with a target an estimate between
/// the two, status and note. A search that finds nothing is no exception; its status says why:
///
///     found                   passes_at and blocks_at are within the tolerance of each other
///     both_pass, both_block   the ends do not bracket a threshold; both values are nan
///     undecided               a run gave no answer; the values are the bracket until then, or nan
///     failed                  the same for a run that broke down; it is a RunError at the end
inline Table threshold_to_folder(const Plan& plan, const std::string& folder,
                                 const StudyOptions& options) {
  return run_study(threshold_study(plan), folder, options);
}

}  // namespace fibrowave
