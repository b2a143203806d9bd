#include "study/study.hpp"

#include <cstdio>
#include <set>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "formats/text.hpp"
#include "platform/process.hpp"
#include "run/biomarker_tables.hpp"
#include "study/case_runner.hpp"

namespace fibrowave {
namespace {

template <class Item>
std::vector<Item> followed_by(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The rows that the journal is enough for, and the cases that it is not.
struct Replay {
  Table table;
  std::vector<std::size_t> pending;
};

Replay replay_journal(const Study& study, const Journal& journal, const Shard& shard) {
  struct NotSimulated {};
  Replay result{Table(followed_by(study.plan.swept_keys(), study.columns)), {}};
  for (std::size_t index = 0; index < study.plan.cases(); ++index) {
    if (!shard.has(index)) continue;
    const Journal::Trials& trials = journal.trials(index);
    try {
      const TableRow row = study.solve(index, [&](double value) -> const TableRow& {
        if (trials.count(value) == 0) throw NotSimulated{};
        return trials.at(value);
      });
      result.table.add_row(followed_by(study.plan.swept_values(index), row));
    } catch (const NotSimulated&) {
      result.pending.push_back(index);
    }
  }
  return result;
}

Table trials_table(const Study& study, const Journal& journal) {
  Table table(followed_by(followed_by(study.plan.swept_keys(), {study.varied}), summary_columns()));
  for (std::size_t index = 0; index < study.plan.cases(); ++index)
    for (const auto& [value, summary] : journal.trials(index))
      table.add_row(followed_by(followed_by(study.plan.swept_values(index), {value}), summary));
  return table;
}

void write_maps(const Study& study, const OutputFolder& folder) {
  for (const auto& [name, bytes] : study.plan.base.map_files()) folder.write(name, bytes);
}

void write_study(const Study& study, const Journal& journal, const Table& table,
                 const OutputFolder& folder, const std::string& build) {
  if (!study.varied.empty()) folder.write("trials.csv", trials_table(study, journal).csv());
  folder.write(study.file, table.csv());
  folder.write_unhashed("run.txt", build);
  folder.finish();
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

Table run_study(const Study& study, const std::string& path, const StudyOptions& options) {
  const double started = seconds_now();
  const double bytes = check_cases(study, options);
  const std::string identity = study.plan.ini();
  const bool whole = options.shard.count == 1;
  const OutputFolder folder(path, plan_name, identity, {options.overwrite, !whole});
  write_maps(study, folder);
  Journal journal(identity, study.plan.cases());
  journal.read(path);
  journal.open(folder, options.shard);

  const Replay kept = replay_journal(study, journal, options.shard);
  if (!kept.table.rows.empty() && !options.label.empty())
    std::fprintf(stderr, "%s: %s of %s cases were finished earlier\n", options.label.c_str(),
                 format_number(kept.table.rows.size()).c_str(),
                 format_number(kept.table.rows.size() + kept.pending.size()).c_str());
  run_cases(study, kept.pending, bytes, options, journal);

  Table table = replay_journal(study, journal, options.shard).table;
  if (whole)
    write_study(study, journal, table, folder,
                build_text(options.machine.threads, isa_name(options.machine.isa),
                           seconds_now() - started));
  return table;
}

Table merge_study(const Study& study, const std::vector<std::string>& sources,
                  const std::string& path, bool overwrite) {
  const std::string identity = study.plan.ini();
  Journal journal(identity, study.plan.cases());
  for (const std::string& source : sources) {
    if (read_file(join_path(source, plan_name)) != identity)
      throw InputError("cannot merge " + source + ": its " + plan_name +
                       " is of another study or version, or has been edited");
    journal.read(source);
  }
  if (journal.shards() == 0)
    throw InputError("there is no shard of a sweep or threshold in " + join(sources, ", "));
  Replay merged = replay_journal(study, journal, {});
  std::set<std::size_t> missing;
  for (const std::size_t index : merged.pending) missing.insert(index % journal.shards() + 1);
  if (!missing.empty())
    throw InputError("cannot merge: of " + format_number(journal.shards()) +
                     " shards, these are missing or unfinished: " + ranges_text(missing));

  // Shared, so that not even --overwrite clears the shards that are being merged.
  const OutputFolder folder(path, plan_name, identity, {overwrite, true});
  write_maps(study, folder);
  write_study(study, journal, merged.table, folder,
              "version: " + version_text() + "\nshards: " + format_number(journal.shards()) + "\n");
  return std::move(merged.table);
}

}  // namespace fibrowave
