#include "cli/study_command.hpp"

#include <cstdio>
#include <set>

#include "fibrowave/error.hpp"
#include "formats/number.hpp"
#include "platform/process.hpp"
#include "settings/warnings.hpp"
#include "study/case_runner.hpp"
#include "study/stored_study.hpp"

namespace fibrowave {
namespace {

std::string note_of_case(const Plan& plan, const TableRow& row, std::size_t others) {
  return case_text(plan, row) + (others > 0 ? " and " + format_number(others) + " more" : "") +
         (plan.swept.empty() ? "" : ": ") + row.back().text;
}

/// Each of the first few different notes, with the first case that has it.
void print_case_notes(const Plan& plan, const Table& table) {
  constexpr std::size_t most_notes = 10;
  std::set<std::string> seen;
  for (const TableRow& row : table.rows) {
    const std::string& note = row.back().text;
    if (note == "none" || note == first_format_note || !seen.insert(note).second) continue;
    if (seen.size() > most_notes) return print_warning("see the column note for further cases");
    print_warning(note_of_case(plan, row, rows_with(table, "note", note).rows.size() - 1));
  }
}

}  // namespace

Plan plan_with_search(const Arguments& arguments) {
  Plan plan = read_plan(arguments.words, arguments.assignments);
  for (const std::string name : search_options)
    if (arguments.has("--" + name))
      plan.threshold[name] = name == "follow" ? "on" : arguments.required("--" + name);
  return plan;
}

int run_study_command(const Study& study, const Arguments& arguments, const std::string& label) {
  StudyOptions options{machine_of(arguments), arguments.has("--overwrite"), label};
  options.keep = arguments.has("--keep");
  if (options.keep && options.overwrite)
    throw InputError("--keep keeps the finished runs and --overwrite discards them; give only one");
  if (arguments.has("--shard")) {
    options.shard = parse_shard(arguments.required("--shard"));
    options.label += " " + options.shard.text();
  }
  const std::string& folder = arguments.required("--out");
  catch_interrupts();
  const Findings findings = conduct_study(study, folder, options);
  if (options.shard.count > 1)
    std::fprintf(stderr, "%s: done; after the last shard, run: fibrowave merge %s\n",
                 options.label.c_str(), folder.c_str());
  return report_study(study, findings);
}

int report_study(const Study& study, const Findings& findings) {
  const Table& table = findings.table;
  std::fputs(table.csv().c_str(), stdout);
  print_case_notes(study.plan, rows_with(table, "status", study.varied.empty() ? "done" : "found"));
  int status = 0;
  for (const char* problem : {"both_pass", "both_block", "undecided"}) {
    for (const TableRow& row : rows_with(table, "status", problem).rows) {
      std::fprintf(stderr, "fibrowave: %s\n", note_of_case(study.plan, row, 0).c_str());
      status = 1;
    }
  }
  without_failures(study, findings);
  return status;
}

}  // namespace fibrowave
