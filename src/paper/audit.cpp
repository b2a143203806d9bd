#include "paper/audit.hpp"

#include <cmath>

#include "formats/shipped.hpp"
#include "formats/text.hpp"
#include "paper/claims.hpp"
#include "platform/process.hpp"
#include "study/case_runner.hpp"
#include "study/workers.hpp"

namespace fibrowave::paper {
namespace {

class Judge {
 public:
  /// The cells `measured` and `verdict`.
  TableRow operator()(Lab& lab, const std::string& id) const {
    const Finding finding =
        checks_.at(id)(lab, rows_with(claims, "id", id).rows.at(0)[claims.column("paper")]);
    return {finding.measured, verdict_names[static_cast<int>(finding.verdict)]};
  }

  const Table claims = shipped_table("reference/published/claims.csv");

 private:
  Checks checks_ = all_checks();
};

}  // namespace

Table judge_claims(Lab& lab, const std::string& figure) {
  const Judge judge;
  const Table claims = rows_with(judge.claims, "figure", figure);
  Table table({"id", "figure", "claim", "paper", "measured", "verdict", "place", "rule"});
  for (const TableRow& claim : claims.rows) {
    const auto cell = [&](const char* column) { return claim[claims.column(column)]; };
    const TableRow found = judge(lab, cell("id").text);
    table.add_row({cell("id"), figure, cell("claim"), cell("paper"), found[0], found[1],
                   cell("place"), cell("rule")});
  }
  return table;
}

Alternatives try_alternatives(Lab& lab, const std::vector<std::string>& doubtful,
                              bool with_sensitivity, const StudyOptions& options) {
  const Judge judge;
  const Table list = shipped_table("data/paper/alternatives.csv");
  const std::size_t count = list.rows.size();
  std::vector<std::vector<TableRow>> findings(count);
  Numbers critical(count);
  Progress progress(options.label);
  WorkerMutex mutex;
  double done = 0;
  // From the end, since the costly alternatives are listed last.
  for_each_task(count, usable_threads(options), [&](std::size_t task) {
    const std::size_t k = count - 1 - task;
    Lab altered = lab.altered(list.text(k, "name"), split(list.text(k, "settings"), ' '));
    if (with_sensitivity) critical[k] = critical_count(altered);
    if (list.number(k, "audited") == 1)
      for (const std::string& id : doubtful) findings[k].push_back(judge(altered, id));
    const WorkerLock lock(mutex);
    if (++done < count) progress.report(done / count, list.text(k, "name"));
  });

  Alternatives result{
      Table({"id", "alternative", "kind", "measured", "verdict"}),
      Table({"alternative", "kind", "change", "settings", "critical_count", "shift"})};
  for (std::size_t c = 0; c < doubtful.size(); ++c)
    for (std::size_t k = 0; k < count; ++k)
      if (!findings[k].empty())
        result.causes.add_row({doubtful[c], list.text(k, "name"), list.text(k, "kind"),
                               findings[k][c][0], findings[k][c][1]});
  if (!with_sensitivity) return result;
  const double usual = critical_count(lab);
  const auto rounded = [](double x) { return std::round(100 * x) / 100; };
  result.sensitivity.add_row(
      {"none", "none", "As everywhere else in the report", "none", rounded(usual), 0});
  for (std::size_t k = 0; k < count; ++k)
    result.sensitivity.add_row({list.text(k, "name"), list.text(k, "kind"), list.text(k, "change"),
                                list.text(k, "settings"), rounded(critical[k]),
                                rounded(rounded(critical[k]) - rounded(usual))});
  return result;
}

std::string cause_text(const Table& causes, const std::string& id, const std::string& verdict) {
  const Table tried = rows_with(causes, "id", id),
              list = shipped_table("data/paper/alternatives.csv");
  std::string text;
  for (const char* better : verdict_names) {
    if (better == verdict) break;
    const Table found = rows_with(tried, "verdict", better);
    std::vector<std::string> changes(found.rows.size());
    for (std::size_t row = 0; row < changes.size(); ++row)
      changes[row] = rows_with(list, "name", found.text(row, "alternative")).text(0, "change") +
                     " (" + found.text(row, "measured") + ")";
    if (!changes.empty())
      text += "It is " + std::string(better) + " with: " + join(changes, "; ") + ". ";
  }
  return text.empty() && !tried.rows.empty() ? "No alternative accounts for it." : trim(text);
}

}  // namespace fibrowave::paper
