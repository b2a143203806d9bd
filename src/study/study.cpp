#include "study/study.hpp"

#include <cstdio>
#include <set>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/process.hpp"
#include "run/biomarker_tables.hpp"
#include "run/identity.hpp"
#include "settings/warnings.hpp"
#include "study/case_runner.hpp"
#include "study/stored_study.hpp"

namespace fibrowave {
namespace {

template <class Item>
std::vector<Item> followed_by(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

void write_maps(const Study& study, const OutputFolder& folder) {
  for (const auto& [name, bytes] : study.plan.base.map_files()) folder.write(name, bytes);
}

void write_study(const Study& study, const Findings& whole, const OutputFolder& folder,
                 const std::string& build) {
  if (!study.varied.empty()) folder.write("trials.csv", whole.trials.csv());
  folder.write(study.file, whole.table.csv());
  folder.write_unhashed("run.txt", build);
  folder.finish();
}

void warn_of_first_format(const Table& trials) {
  const std::size_t count = rows_with(trials, "note", first_format_note).rows.size();
  if (count > 0)
    print_warning(format_number(count) + " of the " + format_number(trials.rows.size()) +
                  " runs have this note: " + first_format_note);
}

/// "2,5-7", as a scheduler takes it.
std::string ranges_text(const std::set<std::size_t>& numbers) {
  std::string text;
  for (const std::size_t n : numbers) {
    if (numbers.count(n - 1) == 0)
      text += (text.empty() ? "" : ",") + format_number(n);
    else if (numbers.count(n + 1) == 0)
      text += "-" + format_number(n);
  }
  return text;
}

}  // namespace

Settings Study::settings(std::size_t index, double value) const {
  Settings result = plan.settings(index);
  if (!varied.empty()) result.set(varied, value);
  return result;
}

std::string RunNames::operator()(std::size_t index, double value) const {
  std::map<std::string, std::string> departures = base_;
  const TableRow swept = study_.plan.swept_values(index);
  for (std::size_t k = 0; k < swept.size(); ++k)
    note_departure(departures, study_.plan.swept[k].key, swept[k].str());
  if (!study_.varied.empty()) note_departure(departures, study_.varied, format_number(value));
  std::string text = study_.with_probes ? "probes\n" : "";
  if (study_.until) text += "until " + format_number(static_cast<int>(*study_.until)) + "\n";
  for (const auto& [key, given] : departures) text += key + "=" + given + "\n";
  return sha256(text).substr(0, 24);
}

Findings replay_journal(const Study& study, const Journal& journal, const Shard& shard) {
  struct NotSimulated {};
  const Plan& plan = study.plan;
  const RunNames names(study);
  Findings result{Table(followed_by(plan.swept_keys(), study.columns)),
                  Table(followed_by(followed_by(plan.swept_keys(), {study.varied}),
                                    followed_by(summary_columns(), {"status", "note"}))),
                  {}};
  const auto summary_size = static_cast<std::ptrdiff_t>(summary_columns().size());
  for (std::size_t task = 0; task < study.tasks(); ++task) {
    if (!shard.has(task)) continue;
    std::map<std::pair<std::size_t, double>, const RunResult*> used;
    const Simulate recall = [&](std::size_t index, double value) -> const RunResult& {
      const RunResult* run = journal.find(names(index, value));
      if (!run) throw NotSimulated{};
      return *(used[{index, value}] = run);
    };
    try {
      std::size_t index = task * study.cases_per_task;
      for (const TableRow& row : study.solve(index, recall))
        result.table.add_row(followed_by(plan.swept_values(index++), row));
    } catch (const NotSimulated&) {
      result.pending.push_back(task);
      continue;
    }
    for (const auto& [at, run] : used) {
      TableRow row = followed_by(plan.swept_values(at.first), {at.second});
      row.insert(row.end(), run->values.begin(), run->values.begin() + summary_size);
      result.trials.add_row(followed_by(row, {run->status(), run->shown_note()}));
    }
  }
  return result;
}

Findings conduct_study(const Study& study, const std::string& path, const StudyOptions& options) {
  const double started = seconds_now();
  const double bytes = check_cases(study, options);
  const std::string plan_path = join_path(path, plan_name),
                    identity = identity_at(plan_path, study.plan.ini());
  const bool whole = options.shard.count == 1;
  OutputOptions use{options.overwrite, !whole};
  Journal journal;
  if (!options.overwrite && is_folder(join_path(path, journal_folder)) && path_exists(plan_path) &&
      read_file(plan_path) != identity) {
    if (!options.keep)
      throw InputError(path + " holds a study with other settings or lists; add --keep to change " +
                       "it and keep its finished runs, or --overwrite to discard them");
    read_finished_runs(path, false, journal);
    use.overwrite = true;
    use.spared = journal_folder + std::string("/");
  }
  const OutputFolder folder(path, plan_name, identity, use);
  write_maps(study, folder);
  read_finished_runs(path, false, journal);
  journal.open(folder, options.shard);

  const Findings kept = replay_journal(study, journal, options.shard);
  const std::size_t earlier = kept.table.rows.size();
  if (earlier > 0 && !options.label.empty())
    std::fprintf(stderr, "%s: %s of %s cases were finished earlier\n", options.label.c_str(),
                 format_number(earlier).c_str(),
                 format_number(earlier + kept.pending.size() * study.cases_per_task).c_str());
  run_tasks(study, kept.pending, bytes, options, journal);

  Findings done = replay_journal(study, journal, options.shard);
  if (!options.label.empty()) warn_of_first_format(done.trials);
  if (whole)
    write_study(study, done, folder,
                build_text(options.machine.threads, isa_name(options.machine.isa),
                           seconds_now() - started));
  return done;
}

Findings merge_study(const Study& study, const std::vector<std::string>& sources,
                     const std::string& path, bool overwrite) {
  const std::string resolved = study.plan.ini();
  Journal journal;
  for (const std::string& source : sources) {
    const std::string plan_path = join_path(source, plan_name);
    if (read_file(plan_path) != identity_at(plan_path, resolved))
      throw InputError("cannot merge " + source + ": its " + plan_name +
                       " is of another study, or has been edited");
    read_finished_runs(source, true, journal);
  }
  if (journal.shards() == 0)
    throw InputError("there is no shard of a sweep or threshold in " + join(sources, ", "));
  Findings merged = replay_journal(study, journal);
  std::set<std::size_t> missing;
  for (const std::size_t task : merged.pending) missing.insert(task % journal.shards() + 1);
  if (!missing.empty())
    throw InputError("cannot merge: of " + format_number(journal.shards()) +
                     " shards, these are missing or unfinished: " + ranges_text(missing));
  warn_of_first_format(merged.trials);

  // Shared, so that not even --overwrite clears the shards that are being merged.
  const OutputFolder folder(path, plan_name, identity_at(join_path(path, plan_name), resolved),
                            {overwrite, true});
  write_maps(study, folder);
  write_study(study, merged, folder,
              "version: " + version_text() + "\nshards: " + format_number(journal.shards()) + "\n");
  return merged;
}

Table without_failures(const Study& study, const Findings& findings) {
  const Table failed = rows_with(findings.trials, "status", "failed");
  if (failed.rows.empty()) return findings.table;
  const std::string run = run_text(study, failed.rows[0]);
  throw RunError("the run " + (run.empty() ? "" : "with " + run + " ") +
                 "failed: " + failed.text(0, "note") + "\n" + format_number(failed.rows.size()) +
                 " of " + format_number(findings.trials.rows.size()) +
                 " runs failed. They are marked in the table, and the others are kept");
}

}  // namespace fibrowave
