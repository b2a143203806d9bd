#include "study/case_runner.hpp"

#include <algorithm>
#include <set>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/process.hpp"
#include "run/biomarker_tables.hpp"
#include "settings/setup.hpp"
#include "settings/warnings.hpp"
#include "study/workers.hpp"

namespace fibrowave {
namespace {

Settings trial_settings(const Study& study, std::size_t index, double value) {
  Settings settings = study.plan.settings(index);
  if (!study.varied.empty()) settings.set(study.varied, value);
  return settings;
}

std::string trial_name(const Study& study, std::size_t index, double value) {
  std::string values = case_text(study.plan, study.plan.swept_values(index));
  if (!study.varied.empty()) values += " " + study.varied + "=" + format_number(value);
  return "case " + format_number(index + 1) + (values.empty() ? "" : " (" + trim(values) + ")");
}

class CaseRunner {
 public:
  CaseRunner(const Study& study, const StudyOptions& options, Journal& journal)
      : study_(study), options_(options), journal_(journal), progress_(options.label) {}

  void run(const std::vector<std::size_t>& pending, std::size_t workers) {
    total_ = pending.size();
    workers_ = workers;
    for_each_task(total_, workers, [&](std::size_t k) { run_case(pending[k]); });
    if (!failures_.empty())
      throw RunError(failures_.begin()->second + "\n" + format_number(failures_.size()) +
                     " of the cases failed; the finished ones are kept");
  }

 private:
  /// Ends one case, where any other exception ends the study.
  struct CaseFailure {
    std::string message;
  };

  void run_case(std::size_t index) {
    const Journal::Trials& trials = journal_.trials(index);
    const double kept = trials.size(), to_do = std::max(1.0, study_.runs_per_case - kept);
    try {
      study_.solve(index, [&](double value) -> const TableRow& {
        if (const auto found = trials.find(value); found != trials.end()) return found->second;
        const TableRow summary = simulate(index, value, trials.size() - kept, to_do);
        const WorkerLock lock(mutex_);
        return journal_.add(index, value, summary);
      });
    } catch (const CaseFailure& failure) {
      const WorkerLock lock(mutex_);
      failures_[index] = failure.message;
    }
    const WorkerLock lock(mutex_);
    under_way_.erase(index);
    ++done_;
  }

  /// Once fewer cases are left than threads, each new run takes a share of the idle ones.
  Machine machine_share() {
    const WorkerLock lock(mutex_);
    Machine machine = options_.machine;
    machine.threads = usable_threads(options_) / std::min(workers_, total_ - done_);
    return machine;
  }

  TableRow simulate(std::size_t index, double value, double runs_done, double runs) {
    try {
      const Settings settings = trial_settings(study_, index, value);
      const Problem problem = problem_of(settings);
      Protocol protocol = protocol_of(settings);
      if (study_.outcome_only && problem.shortcuts) protocol.until = Until::outcome;
      Experiment experiment(problem, protocol, machine_share());
      for (unsigned count = 0; !experiment.finished() && !interrupted(); ++count) {
        if (count % 64 == 0 && !options_.label.empty()) {
          const double share = experiment.solver().time_ms() / experiment.expected_end_ms();
          report(index, (runs_done + (share > 0 ? share : 0)) / runs);
        }
        experiment.step();
      }
      if (experiment.finished()) return summary_table(experiment.beats()).rows[0];
    } catch (const std::runtime_error& error) {
      throw CaseFailure{trial_name(study_, index, value) + " failed: " + error.what()};
    }
    throw RunError("interrupted; the finished runs are kept, and the same command continues" +
                   std::string(options_.overwrite ? " if you leave out --overwrite" : ""));
  }

  void report(std::size_t index, double fraction) {
    const WorkerLock lock(mutex_);
    under_way_[index] = std::min(fraction, 1.0);
    if (!progress_.due()) return;
    double cases = done_;
    for (const auto& entry : under_way_) cases += entry.second;
    progress_.report(cases / total_,
                     format_number(done_) + " of " + format_number(total_) + " cases");
  }

  const Study& study_;
  const StudyOptions& options_;
  std::size_t total_ = 0, workers_ = 1;

  WorkerMutex mutex_;  // guards what follows
  Journal& journal_;
  Progress progress_;
  std::size_t done_ = 0;
  std::map<std::size_t, double> under_way_;
  std::map<std::size_t, std::string> failures_;
};

}  // namespace

std::size_t usable_threads(const StudyOptions& options) {
  return std::max<std::size_t>(1, std::min(options.machine.threads, available_cores()));
}

std::string case_text(const Plan& plan, const TableRow& row) {
  std::vector<std::string> parts = plan.swept_keys();
  for (std::size_t k = 0; k < parts.size(); ++k) parts[k] += "=" + row[k].str();
  return join(parts, " ");
}

double check_cases(const Study& study, const StudyOptions& options) {
  WorkerMutex mutex;
  double bytes = 1;
  std::map<std::string, bool> used;
  std::set<std::string> warnings;
  const auto check = [&](std::size_t index, double value) {
    const Settings settings = trial_settings(study, index, value);
    const std::vector<std::string> given = settings.unused();
    const Setup setup = checked_setup(settings);
    const std::vector<std::string> unused = settings.unused();
    const WorkerLock lock(mutex);
    bytes = std::max(bytes, setup.bytes);
    warnings.insert(setup.doubts.begin(), setup.doubts.end());
    for (const std::string& key : given)
      used[key] |= std::count(unused.begin(), unused.end(), key) == 0;
  };
  for_each_task(study.plan.cases(), usable_threads(options), [&](std::size_t index) {
    if (interrupted()) throw RunError("interrupted before any case had started");
    for (const double value : study.checked) {
      try {
        check(index, value);
      } catch (const InputError& error) {
        throw InputError(trial_name(study, index, value) + ": " + error.what());
      }
    }
  });
  for (const auto& [key, is_used] : used)
    if (!is_used) warnings.insert(key + " has no effect on any case");
  if (options.warns && !options.label.empty())
    for (const std::string& text : warnings) print_warning(text);
  return bytes;
}

void run_cases(const Study& study, const std::vector<std::size_t>& pending, double bytes_per_case,
               const StudyOptions& options, Journal& journal) {
  const double fit = limited(available_memory() / bytes_per_case, 1, usable_threads(options));
  CaseRunner(study, options, journal).run(pending, static_cast<std::size_t>(fit));
}

}  // namespace fibrowave
