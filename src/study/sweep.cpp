#include "study/sweep.hpp"

#include "run/biomarker_tables.hpp"

namespace fibrowave {

Study sweep_study(const Plan& plan) {
  std::vector<std::string> columns = summary_columns();
  columns.insert(columns.end(), {"status", "note"});
  return {{plan.base, plan.swept, {}},
          "sweep.csv",
          columns,
          [](std::size_t index, const Simulate& simulate) {
            const RunResult& run = simulate(index, 0);
            TableRow row = run.values;
            row.resize(summary_columns().size());
            row.insert(row.end(), {run.status(), run.shown_note()});
            return std::vector<TableRow>{row};
          }};
}

}  // namespace fibrowave
