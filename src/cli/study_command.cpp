#include "cli/study_command.hpp"

#include <cstdio>

#include "platform/process.hpp"
#include "study/threshold.hpp"

namespace fibrowave {

int run_study_command(const Study& study, const Arguments& arguments, const std::string& label) {
  StudyOptions options{machine_of(arguments), arguments.has("--overwrite"), label};
  if (arguments.has("--shard")) {
    options.shard = parse_shard(arguments.required("--shard"));
    options.label += " " + options.shard.text();
  }
  const std::string& folder = arguments.required("--out");
  catch_interrupts();
  const int status = report_study(study, run_study(study, folder, options));
  if (options.shard.count > 1)
    std::fprintf(stderr, "%s: done; after the last shard, run: fibrowave merge %s\n",
                 options.label.c_str(), folder.c_str());
  return status;
}

int report_study(const Study& study, const Table& table) {
  std::fputs(table.csv().c_str(), stdout);
  if (study.varied.empty()) return 0;
  const std::vector<std::string> problems = threshold_problems(study.plan, table);
  for (const std::string& problem : problems)
    std::fprintf(stderr, "fibrowave: %s\n", problem.c_str());
  return problems.empty() ? 0 : 1;
}

}  // namespace fibrowave
