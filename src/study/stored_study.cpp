#include "study/stored_study.hpp"

#include "formats/number.hpp"
#include "run/biomarker_tables.hpp"
#include "run/identity.hpp"
#include "study/sweep.hpp"
#include "study/threshold.hpp"

namespace fibrowave {

Study stored_study(const std::string& folder) {
  const Plan plan = read_plan({join_path(folder, plan_name)}, {});
  return plan.threshold.empty() ? sweep_study(plan) : threshold_study(plan);
}

// A line of the first format holds the number of the case, the varied value and the summary. Its
// checksum covers the text of the settings file, which alone says what that case was.
void read_finished_runs(const std::string& folder, bool with_failures, Journal& journal) {
  journal.read(folder, with_failures);
  const std::string path = join_path(folder, plan_name);
  if (!path_exists(path)) return;
  const std::string stored = read_file(path);
  std::vector<TableRow> lines;
  for_each_journal_line(folder, "fibrowave 1.0.0" + stored, [&](const auto& cells) {
    TableRow& line = lines.emplace_back();
    for (const std::string& cell : cells) line.emplace_back(parse_number(cell).value_or(no_value));
    line.resize(2 + summary_columns().size());
  });
  if (lines.empty()) return;

  const Study study = stored_study(folder);
  if (identity_at(path, study.plan.ini()) != stored) return;  // A map has been edited.
  const RunNames names(study);
  for (const TableRow& line : lines)
    if (line[0].number >= 1 && line[0].number <= study.plan.cases())
      journal.adopt(names(static_cast<std::size_t>(line[0].number) - 1, line[1].number),
                    {{line.begin() + 2, line.end()}, first_format_note});
}

}  // namespace fibrowave
