// What sweeps and threshold searches share: checking, running, resuming and merging their cases.
#pragma once

#include <functional>

#include "numerics/machine.hpp"
#include "settings/plan.hpp"
#include "study/journal.hpp"

namespace fibrowave {

struct StudyOptions {
  Machine machine = {};
  bool overwrite = false;  ///< Otherwise a folder with the same study is resumed.
  std::string label = {};  ///< For progress and warnings; silent if empty.
  Shard shard = {};
  bool warns = true;
};

/// Gives the row of summary.csv of one case, at a value of the varied key.
using Simulate = std::function<const TableRow&(double value)>;

/// A plan, and how each of its cases becomes a row of a table.
struct Study {
  Plan plan;
  std::string file;                  ///< The name of the table.
  std::vector<std::string> columns;  ///< Those after the swept keys.
  /// Must depend on nothing but what it simulates: a study resumes by calling it again.
  std::function<TableRow(std::size_t index, const Simulate&)> solve;

  std::string varied = {};            ///< The key that `Simulate` sets; none in a sweep.
  std::vector<double> checked = {0};  ///< Its values at which each case is checked beforehand.
  double runs_per_case = 1;           ///< For progress.
  bool outcome_only = false;          ///< A run may end once its wave has arrived or died.
};

/// Checks every case, runs those that the folder does not hold yet, and writes and returns the
/// table. A shard returns its own rows and writes no table. A case that fails does not stop the
/// others; it is a RunError at the end, as is an interrupt.
Table run_study(const Study& study, const std::string& folder, const StudyOptions& options);

/// The same from what `sources` hold, with no simulation. A missing shard is an InputError.
Table merge_study(const Study& study, const std::vector<std::string>& sources,
                  const std::string& folder, bool overwrite);

/// The file in a study's folder that holds its plan.
constexpr const char* plan_name = "settings.ini";

}  // namespace fibrowave
