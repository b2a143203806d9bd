// Runs the experiments of data/paper on demand, each once, through what the commands `run`,
// `sweep`, `threshold` and `theory` call.
#pragma once

#include <map>

#include "paper/changes.hpp"
#include "run/output_folder.hpp"
#include "study/study.hpp"

namespace fibrowave::paper {

constexpr const char *count_key = "fibroblast.count", *width_key = "fibroblast.width_mm",
                     *gap_key = "fibroblast.gap_nS", *period_key = "stimulus.period_ms";

/// Values of some of a study's swept keys.
using Place = std::map<std::string, TableCell>;

/// An experiment is named by its file, and may have assignments of its own.
class Lab {
 public:
  /// `changes` apply to every experiment, except to keys that it sweeps or assigns itself.
  Lab(const OutputFolder& folder, std::string subfolder, Assignments changes, StudyOptions options);

  /// A silent lab on one thread, with further changes. Where those cannot affect an experiment, it
  /// takes the result from this lab, which must run nothing meanwhile.
  Lab altered(const std::string& name, const Assignments& changes) const;
  /// Those of the experiment "uniform", with this lab's changes.
  Settings settings() const;

  /// One file of a run.
  const Table& run(const std::string& name, const Assignments& own, const std::string& file);
  /// The first rows of the beats.csv of a run, which goes on only until they are `enough`.
  const Table& first_beats(const std::string& name, const Assignments& own,
                           bool (*enough)(const Table& beats));
  /// threshold.csv if the experiment has a [threshold] section, and otherwise sweep.csv.
  const Table& study(const std::string& name, const Assignments& own = {}) {
    return part_of_study(name, own, {});
  }
  /// The rows of a study at some values of its swept keys. Unless the whole study is at hand, only
  /// those cases are run.
  Table cases(const std::string& name, const Assignments& own, const Place& at);
  /// An empty name stands for the default settings.
  const Table& theory(const std::string& question, const std::string& name = "",
                      const Assignments& own = {}, Computed by = Computed::theory);

  /// The command line of each experiment that was asked for since the last call.
  std::vector<std::string> take_commands();

 private:
  struct Job {
    Plan plan;
    std::string path;       ///< Within the output folder.
    std::string arguments;  ///< The same for the same experiment in any lab.
  };
  struct Result {
    std::string path;
    Table table;
  };
  Assignments changes_for(const std::string& name, const Assignments& own, Computed by) const;
  Job job(const std::string& name, const Assignments& own, const Assignments& changes) const;
  const Result* kept(const std::string& command) const;
  Table kept_rows(const Job& whole, const Place& at) const;
  const Table& part_of_study(const std::string& name, const Assignments& own, const Place& at);
  const Table& computed_once(const std::string& command, const std::string& file,
                             const std::function<Table()>& compute);
  void note(const std::string& command);
  bool starts_again(const Job& asked, const std::string& settings) const;

  const OutputFolder& folder_;
  std::string subfolder_;
  Assignments changes_;
  StudyOptions options_;
  const Lab* usual_ = nullptr;
  std::map<std::string, Result> results_;  ///< By command.
  std::map<std::string, Table> files_;     ///< By path.
  std::vector<std::string> commands_;
};

}  // namespace fibrowave::paper
