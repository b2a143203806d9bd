// What sweeps and threshold searches share: checking, running, resuming and merging their cases.
#pragma once

#include <functional>
#include <optional>

#include "measure/experiment.hpp"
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
  bool keep = false;  ///< Take the place of another study in the folder, and use its runs.
};

/// Gives the result of one case, at a value of the varied key.
using Simulate = std::function<const RunResult&(std::size_t index, double value)>;

/// A plan, and how its cases become the rows of a table. The work is shared out in tasks, each of
/// which is one case or several in a row.
struct Study {
  Plan plan;
  std::string file;                  ///< The name of the table.
  std::vector<std::string> columns;  ///< Those after the swept keys.
  /// The rows of the task that starts at a case. Must depend on nothing but what it simulates: a
  /// study resumes by calling it again.
  std::function<std::vector<TableRow>(std::size_t first, const Simulate&)> solve;

  std::string varied = {};            ///< The key that `Simulate` sets; none in a sweep.
  std::vector<double> checked = {0};  ///< Its values at which each case is checked beforehand.
  std::size_t cases_per_task = 1;
  double runs_per_task = 1;         ///< For progress.
  std::optional<Until> until = {};  ///< All that a run needs to wait for.
  bool with_probes = false;

  std::size_t tasks() const { return plan.cases() / cases_per_task; }
  Settings settings(std::size_t index, double value) const;
};

/// Names each run of a study by a hash of all that its result depends on.
class RunNames {
 public:
  explicit RunNames(const Study& study) : study_(study), base_(study.plan.departures()) {}
  std::string operator()(std::size_t index, double value) const;

 private:
  const Study& study_;
  std::map<std::string, std::string> base_;
};

struct Findings {
  Table table;
  /// Each run that the table rests on: the swept keys, the varied one, its summary, status and
  /// note.
  Table trials;
  std::vector<std::size_t> pending;  ///< The tasks that have no rows yet.
};

/// What the journal is enough for.
Findings replay_journal(const Study& study, const Journal& journal, const Shard& shard = {});

/// Checks every case, runs those that the folder does not hold yet, and writes and returns the
/// table. A shard returns its own rows and writes no table. A case that fails has the status
/// "failed", and does not stop the others. An interrupt is a RunError.
Findings conduct_study(const Study& study, const std::string& folder, const StudyOptions& options);

/// The same from what `sources` hold, with no simulation. A missing shard is an InputError.
Findings merge_study(const Study& study, const std::vector<std::string>& sources,
                     const std::string& folder, bool overwrite);

/// Returns the table, or throws a RunError that names the first failed run.
Table without_failures(const Study& study, const Findings& findings);

inline Table run_study(const Study& study, const std::string& folder, const StudyOptions& options) {
  return without_failures(study, conduct_study(study, folder, options));
}

/// The file in a study's folder that holds its plan.
constexpr const char* plan_name = "settings.ini";

}  // namespace fibrowave
