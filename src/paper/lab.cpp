#include "paper/lab.hpp"

#include <algorithm>
#include <utility>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/shipped.hpp"
#include "formats/text.hpp"
#include "platform/process.hpp"
#include "run/run.hpp"
#include "study/sweep.hpp"
#include "study/theory_tables.hpp"
#include "study/threshold.hpp"

namespace fibrowave::paper {
namespace {

void stop_if_interrupted() {
  if (interrupted()) throw RunError("interrupted; the same command continues, without --overwrite");
}

/// `first`, then those of `rest` whose key is neither in it nor among `taken`.
Assignments merged(Assignments first, const Assignments& rest, std::vector<std::string> taken) {
  for (const std::string& assignment : first) taken.push_back(split_assignment(assignment).first);
  for (const std::string& assignment : rest)
    if (std::count(taken.begin(), taken.end(), split_assignment(assignment).first) == 0)
      first.push_back(assignment);
  return first;
}

}  // namespace

std::string assign(const std::string& key, double value) {
  return key + "=" + format_number(value);
}

Lab::Lab(const OutputFolder& folder, std::string subfolder, Assignments changes,
         StudyOptions options)
    : folder_(folder),
      subfolder_(std::move(subfolder)),
      changes_(std::move(changes)),
      options_(std::move(options)) {
  options_.warns = false;  // A change need not matter to every experiment.
}

Lab Lab::altered(const std::string& name, const Assignments& changes) const {
  StudyOptions options{options_.machine, options_.overwrite};
  options.machine.threads = 1;
  return {folder_, "alternatives/" + name, merged(changes, changes_, {}), options};
}

Lab::Job Lab::job(const std::string& name, const Assignments& own) const {
  stop_if_interrupted();
  const std::string file = "data/paper/" + name + ".ini";
  const auto plan = [&](const Assignments& assignments) {
    return name.empty() ? read_plan({}, assignments) : shipped_plan(file, assignments);
  };
  const Assignments all = merged(own, changes_, plan({}).swept_keys());
  std::string id = subfolder_ + "/" + (name.empty() ? "default" : name);
  for (const std::string& assignment : own)
    id += "-" + replace_all(assignment.substr(assignment.find('.') + 1), "=", "_");
  return {plan(all), id, trim((name.empty() ? "" : built_in(file) + " ") + join(all, " "))};
}

void Lab::note(const std::string& command) {
  const std::string line = trim("fibrowave " + command);
  if (std::count(commands_.begin(), commands_.end(), line) == 0) commands_.push_back(line);
}

std::vector<std::string> Lab::take_commands() { return std::exchange(commands_, {}); }

const Table& Lab::run(const std::string& name, const Assignments& own, const std::string& file) {
  const Job asked = job(name, own);
  note("run " + asked.arguments + " --out DIR");
  if (tables_.count(asked.id) == 0) {
    RunOptions options{options_.machine, options_.overwrite};
    options.resume = !options.overwrite;
    options.warns = options_.warns;
    options.label = options_.label.empty() ? "" : "  " + name;
    try {
      tables_[asked.id] =
          run_to_folder(asked.plan.single(), folder_.path(asked.id), options).value_or(Table());
    } catch (const RunError&) {
      stop_if_interrupted();
      throw;
    }
  }
  const std::string path = asked.id + "/" + file;
  if (tables_.count(path) == 0) tables_[path] = read_table(folder_.path(path));
  return tables_[path];
}

const Table& Lab::study(const std::string& name, const Assignments& own) {
  const Job asked = job(name, own);
  const bool search = !asked.plan.threshold.empty();
  note((search ? "threshold " : "sweep ") + asked.arguments + " --out DIR");
  if (tables_.count(asked.id) == 0) {
    StudyOptions options = options_;
    options.label = options_.label.empty() ? "" : "  " + name;
    tables_[asked.id] = (search ? threshold_to_folder : sweep_to_folder)(
        asked.plan, folder_.path(asked.id), options);
  }
  return tables_[asked.id];
}

Table Lab::cases(const std::string& name, Assignments own,
                 const std::map<std::string, double>& at) {
  if (tables_.count(job(name, own).id) == 0) {
    for (const auto& [key, value] : at) own.push_back(assign(key, value));
    return study(name, own);
  }
  Table table = study(name, own);
  for (const auto& [key, value] : at) table = rows_with(table, key, value);
  return table;
}

const Table& Lab::theory(const std::string& question, const std::string& name,
                         const Assignments& own) {
  const Job asked = job(name, own);
  note("theory " + question + " " + asked.arguments);
  const std::string file = asked.id + "-" + replace_all(question, " --", "_") + ".csv";
  if (tables_.count(file) == 0) {
    tables_[file] = theory_table(question, asked.plan, options_.machine.threads).table;
    folder_.write(file, tables_[file].csv());
  }
  return tables_[file];
}

}  // namespace fibrowave::paper
